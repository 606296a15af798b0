namespace FormCompiler.Algebra;

/// <summary>Sums of vectors that leave their terms as they are.</summary>
internal static class VectorSum
{
    extension(Vectors)
    {
        /// <summary>x + factor y, in a new array.</summary>
        public static double[] Sum(double[] x, double factor, double[] y)
        {
            var sum = new double[x.Length];
            Vectors.Add(x, factor, y, sum);
            return sum;
        }
    }
}
