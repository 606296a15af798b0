namespace FormCompiler.Reliability;

/// <summary>Random parameters.</summary>
internal static class Draws
{
    extension(Random random)
    {
        public double Between(double low, double high) => low + (high - low) * random.NextDouble();

        public double LogBetween(double low, double high) => low * Math.Pow(high / low, random.NextDouble());

        public T OneOf<T>(params T[] choices) => choices[random.Next(choices.Length)];

        public bool Chance(double probability) => random.NextDouble() < probability;

        public int Dimension() => random.OneOf(1, 1, 2, 2, 2, 2, 2, 3);

        public Point InsideUnitBox() =>
            new(random.Between(0.15, 0.85), random.Between(0.15, 0.85), random.Between(0.15, 0.85));

        /// <summary>A place for a jump. Often it is just beside a line of the coarse meshes, and cuts only slivers off their cells.</summary>
        public double JumpPosition() =>
            random.Chance(0.6)
                ? random.Between(0.15, 0.85)
                : random.OneOf(0.25, 0.5, 0.75) + random.OneOf(-1, 1) * random.LogBetween(1e-4, 1e-2);
    }
}
