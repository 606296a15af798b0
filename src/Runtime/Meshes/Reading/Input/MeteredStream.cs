using System.Runtime.CompilerServices;

namespace FormCompiler.Meshes.Reading;

/// <summary>
/// Ends a library's reading of a damaged file whose links form a cycle, before that hangs or overflows the stack.
/// </summary>
internal sealed class MeteredStream(Stream inner) : Stream
{
    /// <summary>One request to the library may read the whole file so many times.</summary>
    private const int MostPasses = 50;

    private long _allowance;

    public override bool CanRead => true;

    public override bool CanSeek => true;

    public override bool CanWrite => false;

    public override long Length { get; } = inner.Length;

    public override long Position
    {
        get => inner.Position;
        set => inner.Position = value;
    }

    /// <summary>Begins a new request.</summary>
    public void Renew() => _allowance = MostPasses * Length;

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override int Read(Span<byte> buffer)
    {
        _allowance -= Math.Max(1, buffer.Length);
        if (_allowance < 0 || !RuntimeHelpers.TryEnsureSufficientExecutionStack())
        {
            throw new InvalidDataException("its structure is damaged. Save or copy it again.");
        }

        var count = inner.Read(buffer);
        return count > 0 || buffer.IsEmpty ? count : throw new InvalidDataException("it is cut short. Copy it again.");
    }

    public override long Seek(long offset, SeekOrigin origin) => inner.Seek(offset, origin);

    public override void Flush() { }

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();
}
