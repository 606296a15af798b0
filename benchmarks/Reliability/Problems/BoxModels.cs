namespace FormCompiler.Reliability;

/// <summary>Models on the unit interval, square or cube, where the solution or the dual solution is a <see cref="Product"/>.</summary>
internal static class BoxModels
{
    public static Model Smooth(Random random, int dimension) =>
        Manufactured(random, Product.Smooth(random, dimension), decay: random.OneOf(0, 0, 10));

    /// <summary>The weight oscillates, so the errors of different places nearly cancel.</summary>
    public static Model Cancelling(Random random, int dimension) =>
        Manufactured(
            random,
            Product.Smooth(random, dimension),
            Product.Of(dimension, _ =>
                Profile.Wave(Math.Tau * random.Next(1, dimension == 3 ? 2 : 4), random.OneOf(0, 1))
            )
        );

    public static Model RoughWeight(Random random, int dimension) =>
        Manufactured(random, Product.Smooth(random, dimension), Rough(random, dimension));

    public static Model Peak(Random random, int dimension)
    {
        var (centre, width) = (random.InsideUnitBox(), random.LogBetween(dimension == 3 ? 0.1 : 0.01, 0.2));
        return Manufactured(random, Product.Of(dimension, axis => Profile.Peak(centre[axis], width)));
    }

    public static Model Layer(Random random, int dimension)
    {
        var width = random.LogBetween(
            dimension switch
            {
                1 => 1e-4,
                2 => 5e-3,
                _ => 0.05,
            },
            0.1
        );
        var across = random.Chance(0.5) ? Profile.Layer(width) : Profile.Front(random.Between(0.2, 0.8), width);
        return Manufactured(
            random,
            Product.Of(dimension, axis => axis == 0 ? across : Profile.Smooth(random)),
            decay: random.OneOf(0, 1 / (width * width))
        );
    }

    public static Model Convection(Random random, int dimension)
    {
        var drift = random.LogBetween(
            10,
            dimension switch
            {
                1 => 2000,
                2 => 200,
                _ => 30,
            }
        );
        return Manufactured(
            random,
            Product.Of(dimension, axis =>
                axis == 0 && random.Chance(0.7) ? Profile.Layer(1 / drift) : Profile.Smooth(random)
            ),
            drift: drift
        );
    }

    /// <summary>A few wavelengths across, so the first meshes are far from resolving them.</summary>
    public static Model Helmholtz(Random random, int dimension)
    {
        var wavenumber = random.Between(
            4,
            dimension switch
            {
                1 => 40,
                2 => 14,
                _ => 7,
            }
        );
        return Manufactured(
            random,
            Product.Of(dimension, _ => Profile.Wave(wavenumber / Math.Sqrt(dimension), random.Between(0, 6))),
            decay: -wavenumber * wavenumber
        );
    }

    public static Model Nonlinear(Random random, int dimension) =>
        Manufactured(random, Product.Smooth(random, dimension), nonlinearity: random.LogBetween(0.1, 5));

    public static Model PointValue(Random random, int dimension)
    {
        var (u, probe) = (
            Product.Smooth(random, dimension),
            random.Chance(0.3) ? new Point(0.5, 0.5, 0.5) : random.InsideUnitBox()
        );
        return Manufactured(random, u, decay: 3) with
        {
            Quantity = Quantity.PointValue,
            Probe = probe,
            Exact = u.At(probe),
        };
    }

    /// <summary>The solution vanishes on the boundary, so the goal's slope at u_h sees nothing of the error.</summary>
    public static Model Energy(Random random, int dimension)
    {
        var waves = Enumerable
            .Range(0, dimension)
            .Select(_ => Math.PI * random.Next(1, dimension == 3 ? 2 : 4))
            .ToArray();
        var model = Manufactured(
            random,
            Product.Of(dimension, axis => Profile.Wave(waves[axis], 0)),
            decay: random.OneOf(0, 0, 5)
        );
        return model with { Quantity = Quantity.Energy, Exact = waves.Sum(wave => wave * wave) / (1 << dimension) };
    }

    /// <summary>The sides beside the one whose flux is wanted are free, or fixed too.</summary>
    public static Model Reaction(Random random, int dimension)
    {
        var u = Product.Smooth(random, dimension);
        var flux = -u.Factors[0].Jet(0).Slope * u.Integral(Product.Of(dimension, _ => Profile.One), firstAxis: 1);
        var model = Manufactured(random, u, decay: 3) with { Quantity = Quantity.Reaction, Exact = flux };
        return random.Chance(0.5) ? model with { Fixed = "left" } : model with { Fixed = Region.Boundary, Flux = null };
    }

    /// <summary>With the dual z = Π sin πxᵢ, the goal is ∫ f z for any source.</summary>
    public static Model RoughSource(Random random, int dimension)
    {
        var (source, z) = (Rough(random, dimension), Sines(dimension));
        return ForSines(random, dimension) with { Source = new(source.At), Exact = z.Integral(source) };
    }

    /// <summary>With the same dual, it is −∫ g ∂z/∂n for any boundary values.</summary>
    public static Model RoughBoundary(Random random, int dimension)
    {
        var g = Product.Of(dimension, axis => axis == 0 ? Profile.Of(t => t < 1e-9 ? 1 : 0)
            : random.Chance(0.3) ? Profile.Wave(Math.PI * random.OneOf(4, 8, 9), 0, offset: 0.1)
            : Profile.Rough(random, dimension == 2 ? 1e-3 : 0.02));
        return ForSines(random, dimension) with
        {
            BoundaryValue = new(g.At),
            Exact = Math.PI * Sines(dimension).Integral(g, firstAxis: 1),
        };
    }

    /// <summary>The conductivity jumps across a plane that the mesh does not follow. The flux across it is smooth.</summary>
    public static Model JumpInsideCells(Random random, int dimension)
    {
        var (at, contrast, potential) = (random.JumpPosition(), random.LogBetween(2, 100), Profile.Smooth(random));
        var (start, right) = (potential[at], random.OneOf(contrast, 1 / contrast));
        double Conductivity(double t) => t < at ? 1 : right;
        var across = new Profile(
            t =>
                (potential.Jet(t), Conductivity(t)) is var (jet, k)
                    ? (1 + (jet.Value - start) / k, jet.Slope / k, jet.Curvature / k)
                    : default,
            at
        );
        var u = Product.Of(dimension, axis => axis == 0 ? across : Profile.Smooth(random));
        return Manufactured(random, u) with
        {
            Conductivity = new(point => Conductivity(point.X)),
            Source = new(point => -Conductivity(point.X) * u.Jet(point).Laplacian),
            Fixed = Region.Boundary,
            Flux = null,
        };
    }

    private static Product Sines(int dimension) => Product.Of(dimension, _ => Profile.Wave(Math.PI, 0));

    private static Model ForSines(Random random, int dimension)
    {
        var z = Sines(dimension);
        return new Model(FirstMeshes.UnitBox(random, dimension))
        {
            Weight = new(point => dimension * Math.PI * Math.PI * z.At(point)),
        };
    }

    private static Product Rough(Random random, int dimension)
    {
        var (centre, width) = (
            random.InsideUnitBox(),
            random.LogBetween(
                dimension switch
                {
                    1 => 2e-4,
                    2 => 2e-3,
                    _ => 0.02,
                },
                0.05
            )
        );
        return random.Chance(0.3)
            ? Product.Of(dimension, axis => Profile.Peak(centre[axis], width))
            : Product.Of(dimension, axis =>
                axis == 0 || random.Chance(0.5) ? Profile.Rough(random, width) : Profile.One
            );
    }

    private static Model Manufactured(
        Random random,
        Product u,
        Product? weight = null,
        double drift = 0,
        double decay = 0,
        double nonlinearity = 0
    )
    {
        var isUnweighted = weight is null && random.Chance(0.5);
        weight ??= Product.Of(u.Dimension, _ => isUnweighted ? Profile.One : Profile.Smooth(random));
        return new Model(FirstMeshes.UnitBox(random, u.Dimension))
        {
            Drift = drift,
            Decay = decay,
            Nonlinearity = nonlinearity,
            Source = new(point =>
            {
                var (value, gradient, laplacian) = u.Jet(point);
                var square = gradient.X * gradient.X + gradient.Y * gradient.Y + gradient.Z * gradient.Z;
                return -laplacian
                    + drift * gradient.X
                    + decay * value
                    + nonlinearity * value * (value * value - value * laplacian - 2 * square);
            }),
            Fixed = random.Chance(0.7) ? Region.Boundary : "left",
            BoundaryValue = new(u.At),
            Flux = Transport.Vectors(u.Dimension, point =>
            {
                var (value, gradient, _) = u.Jet(point);
                var conductivity = point.X < 1e-14 ? 0 : 1 + nonlinearity * value * value;
                return new Point(conductivity * gradient.X, conductivity * gradient.Y, conductivity * gradient.Z);
            }),
            Weight = isUnweighted ? new(1) : new(weight.At),
            Exact = u.Integral(weight, power: nonlinearity == 0 ? 1 : 2),
        };
    }
}
