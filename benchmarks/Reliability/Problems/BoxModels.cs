namespace FormCompiler.Reliability;

/// <summary>
/// Models on the unit interval, square or cube, where the solution or the dual solution is a <see cref="Product"/>.
/// </summary>
internal static class BoxModels
{
    public static Model Smooth(Random random, int dimension)
    {
        var u = Product.Smooth(random, dimension);
        return Manufactured(random, u, decay: random.OneOf(0, 0, 10));
    }

    /// <summary>The weight oscillates, so the errors of different places nearly cancel.</summary>
    public static Model Cancelling(Random random, int dimension)
    {
        var u = Product.Smooth(random, dimension);
        var weight = Product.Of(dimension, _ =>
            Profile.Wave(Math.Tau * WaveCount(random, dimension), random.OneOf(0, 1))
        );
        return Manufactured(random, u, weight);
    }

    public static Model RoughWeight(Random random, int dimension)
    {
        var u = Product.Smooth(random, dimension);
        var weight = Rough(random, dimension);
        return Manufactured(random, u, weight);
    }

    public static Model Peak(Random random, int dimension)
    {
        var centre = random.InsideUnitBox();
        var narrowest = ByDimension(dimension, in1D: 0.01, in2D: 0.01, in3D: 0.1);
        var width = random.LogBetween(narrowest, 0.2);
        return Manufactured(random, Product.Of(dimension, axis => Profile.Peak(centre[axis], width)));
    }

    /// <summary>The solution rises steeply in x, at the side x = 1 or at a front inside.</summary>
    public static Model Layer(Random random, int dimension)
    {
        var narrowest = ByDimension(dimension, in1D: 1e-4, in2D: 5e-3, in3D: 0.05);
        var width = random.LogBetween(narrowest, 0.1);
        var across = random.Chance(0.5) ? Profile.Layer(width) : Profile.Front(random.Between(0.2, 0.8), width);
        var u = Product.Of(dimension, axis => axis == 0 ? across : Profile.Smooth(random));
        return Manufactured(random, u, decay: random.OneOf(0, 1 / (width * width)));
    }

    /// <summary>A strong drift along x, usually with the layer that it makes at the outflow.</summary>
    public static Model Convection(Random random, int dimension)
    {
        var strongest = ByDimension(dimension, in1D: 2000, in2D: 200, in3D: 30);
        var drift = random.LogBetween(10, strongest);
        var along = random.Chance(0.7) ? Profile.Layer(1 / drift) : Profile.Smooth(random);
        var u = Product.Of(dimension, axis => axis == 0 ? along : Profile.Smooth(random));
        return Manufactured(random, u, drift: drift);
    }

    /// <summary>A few wavelengths across, so the first meshes are far from resolving them.</summary>
    public static Model Helmholtz(Random random, int dimension)
    {
        var highest = ByDimension(dimension, in1D: 40, in2D: 14, in3D: 7);
        var wavenumber = random.Between(4, highest);
        var u = Product.Of(dimension, _ => Profile.Wave(wavenumber / Math.Sqrt(dimension), random.Between(0, 6)));
        return Manufactured(random, u, decay: -wavenumber * wavenumber);
    }

    public static Model Nonlinear(Random random, int dimension)
    {
        var u = Product.Smooth(random, dimension);
        return Manufactured(random, u, nonlinearity: random.LogBetween(0.1, 5));
    }

    /// <summary>The point is anywhere, or at the centre, where many meshes have a vertex.</summary>
    public static Model PointValue(Random random, int dimension)
    {
        var u = Product.Smooth(random, dimension);
        var probe = random.Chance(0.3) ? new Point(0.5, 0.5, 0.5) : random.InsideUnitBox();
        var model = Manufactured(random, u, decay: 3);
        return model with { Quantity = Quantity.PointValue, Probe = probe, Exact = u.At(probe) };
    }

    /// <summary>The solution vanishes on the boundary, so the goal's slope at u_h sees nothing of the error.</summary>
    public static Model Energy(Random random, int dimension)
    {
        var frequencies = new double[dimension];
        for (var axis = 0; axis < dimension; axis++)
        {
            frequencies[axis] = Math.PI * WaveCount(random, dimension);
        }

        var u = Product.Of(dimension, axis => Profile.Wave(frequencies[axis], 0));
        var model = Manufactured(random, u, decay: random.OneOf(0, 0, 5));

        // Along each axis, a squared sine or cosine has the mean 1/2.
        var energy = frequencies.Sum(frequency => frequency * frequency) / (1 << dimension);
        return model with { Quantity = Quantity.Energy, Exact = energy };
    }

    /// <summary>The sides beside the one whose flux is wanted are free, or fixed too.</summary>
    public static Model Reaction(Random random, int dimension)
    {
        var u = Product.Smooth(random, dimension);
        var one = Product.Of(dimension, _ => Profile.One);
        var flux = -u.Factors[0].Jet(0).Slope * u.Integral(one, firstAxis: 1);
        var model = Manufactured(random, u, decay: 3) with { Quantity = Quantity.Reaction, Exact = flux };
        return random.Chance(0.5) ? model with { Fixed = "left" } : model with { Fixed = Region.Boundary, Flux = null };
    }

    /// <summary>With the dual z = Π sin πxᵢ, the goal is ∫ f z for any source f.</summary>
    public static Model RoughSource(Random random, int dimension)
    {
        var source = Rough(random, dimension);
        var model = WithSinesAsDual(random, dimension);
        return model with { Source = new(source.At), Exact = Sines(dimension).Integral(source) };
    }

    /// <summary>
    /// With the dual z = Π sin πxᵢ, the goal is −∫ g ∂z/∂n for any boundary values g. These are zero except at x = 0.
    /// </summary>
    public static Model RoughBoundary(Random random, int dimension)
    {
        Profile AlongSide() =>
            random.Chance(0.3)
                ? Profile.Wave(Math.PI * random.OneOf(4, 8, 9), 0, offset: 0.1)
                : Profile.Rough(random, narrowest: dimension == 2 ? 1e-3 : 0.02);

        var onLeftSide = Profile.Of(t => t < FirstMeshes.PositionTolerance ? 1 : 0);
        var g = Product.Of(dimension, axis => axis == 0 ? onLeftSide : AlongSide());
        var model = WithSinesAsDual(random, dimension);
        return model with { BoundaryValue = new(g.At), Exact = Math.PI * Sines(dimension).Integral(g, firstAxis: 1) };
    }

    /// <summary>
    /// The conductivity k jumps across a plane that the mesh does not follow. The flux across it is smooth: the
    /// solution's factor in x has the slope φ′/k, for a smooth potential φ.
    /// </summary>
    public static Model JumpInsideCells(
        Random random,
        int dimension,
        double leastContrast = 2,
        double greatestContrast = 100
    )
    {
        var jump = random.JumpPosition();
        var contrast = random.LogBetween(leastContrast, greatestContrast);
        var potential = Profile.Smooth(random);
        var conductivityBeyond = random.OneOf(contrast, 1 / contrast);
        var potentialAtJump = potential[jump];

        double Conductivity(double t) => t < jump ? 1 : conductivityBeyond;

        (double, double, double) Across(double t)
        {
            var (value, slope, curvature) = potential.Jet(t);
            var k = Conductivity(t);
            return (1 + (value - potentialAtJump) / k, slope / k, curvature / k);
        }

        var u = Product.Of(dimension, axis => axis == 0 ? new Profile(Across, jump) : Profile.Smooth(random));
        return Manufactured(random, u) with
        {
            Conductivity = new(point => Conductivity(point.X)),
            Source = new(point => -Conductivity(point.X) * u.Jet(point).Laplacian),
            Fixed = Region.Boundary,
            Flux = null,
        };
    }

    /// <summary>A flux of 1 crosses many smooth layers, whose harmonic mean is far from their plain one.</summary>
    public static Model Laminate(Random random, int dimension)
    {
        var depth = random.Between(0.3, 0.9);
        var layers = random.Next(4, 25);
        return new Model(FirstMeshes.UnitBox(random, dimension))
        {
            Conductivity = new(point => 1 + depth * Math.Sin(Math.Tau * layers * point.X)),
            Fixed = "left",
            Flux = Transport.Vectors(dimension, _ => new Point(1)),
            Exact = Profile.Integral(
                t => (1 - t) / (1 + depth * Math.Sin(Math.Tau * layers * t)),
                [.. Enumerable.Range(1, 4 * layers - 1).Select(i => i / (4.0 * layers))]
            ),
        };
    }

    /// <summary>The same number of dofs resolves less in more dimensions, so features are milder there.</summary>
    private static double ByDimension(int dimension, double in1D, double in2D, double in3D) =>
        dimension switch
        {
            1 => in1D,
            2 => in2D,
            _ => in3D,
        };

    /// <summary>One to three, but always one in 3D.</summary>
    private static int WaveCount(Random random, int dimension) => random.Next(1, dimension == 3 ? 2 : 4);

    private static Product Sines(int dimension) => Product.Of(dimension, _ => Profile.Wave(Math.PI, 0));

    /// <summary>Poisson's equation, with the weight −Δz that makes z = Π sin πxᵢ its dual solution.</summary>
    private static Model WithSinesAsDual(Random random, int dimension)
    {
        var z = Sines(dimension);
        return new Model(FirstMeshes.UnitBox(random, dimension))
        {
            Weight = new(point => dimension * Math.PI * Math.PI * z.At(point)),
        };
    }

    /// <summary>A narrow peak, or a function that is rough along x and perhaps along the other axes.</summary>
    private static Product Rough(Random random, int dimension)
    {
        var centre = random.InsideUnitBox();
        var narrowest = ByDimension(dimension, in1D: 2e-4, in2D: 2e-3, in3D: 0.02);
        var width = random.LogBetween(narrowest, 0.05);
        if (random.Chance(0.3))
        {
            return Product.Of(dimension, axis => Profile.Peak(centre[axis], width));
        }

        return Product.Of(dimension, axis =>
            axis == 0 || random.Chance(0.5) ? Profile.Rough(random, width) : Profile.One
        );
    }

    /// <summary>
    /// The model whose solution is u, on a random mesh. With no weight given, the goal's is 1 or a smooth function.
    /// </summary>
    private static Model Manufactured(
        Random random,
        Product u,
        Product? weight = null,
        double drift = 0,
        double decay = 0,
        double nonlinearity = 0
    )
    {
        double Source(Point point)
        {
            var (value, gradient, laplacian) = u.Jet(point);
            var squaredGradient = gradient.X * gradient.X + gradient.Y * gradient.Y + gradient.Z * gradient.Z;
            return -laplacian
                + drift * gradient.X
                + decay * value
                + nonlinearity * value * (value * value - value * laplacian - 2 * squaredGradient);
        }

        // The flux is zero on the side x = 0, where its ds term would otherwise be counted in the reaction.
        Point Flux(Point point)
        {
            var (value, gradient, _) = u.Jet(point);
            var conductivity = point.X < 1e-14 ? 0 : 1 + nonlinearity * value * value;
            return new Point(conductivity * gradient.X, conductivity * gradient.Y, conductivity * gradient.Z);
        }

        var isUnweighted = weight is null && random.Chance(0.5);
        weight ??= Product.Of(u.Dimension, _ => isUnweighted ? Profile.One : Profile.Smooth(random));
        return new Model(FirstMeshes.UnitBox(random, u.Dimension))
        {
            Drift = drift,
            Decay = decay,
            Nonlinearity = nonlinearity,
            Source = new(Source),
            Fixed = random.Chance(0.7) ? Region.Boundary : "left",
            BoundaryValue = new(u.At),
            Flux = Transport.Vectors(u.Dimension, Flux),
            Weight = isUnweighted ? new(1) : new(weight.At),
            Exact = u.Integral(weight, power: nonlinearity == 0 ? 1 : 2),
        };
    }
}
