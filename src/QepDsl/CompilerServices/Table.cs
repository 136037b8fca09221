using System.ComponentModel;
using System.Runtime.CompilerServices;

namespace QepDsl.CompilerServices;

/// <summary>Data by position, zero where nothing was stored. It keeps its memory from solve to solve. No part of the API.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public struct Table<T>
{
    private T[]? buffer;
    private T[]? shared;
    private int start;

    /// <summary>One past the last position stored.</summary>
    public int Length { readonly get; private set; }

    /// <summary>All entries.</summary>
    public readonly ReadOnlySpan<T> Entries
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(shared ?? buffer, start, Length);
    }

    /// <summary>One entry, or zero outside the table.</summary>
    public readonly T? At(int position) => Entries.At(position);

    /// <summary>Empties the table.</summary>
    public void Clear() => (shared, start, Length) = (null, 0, 0);

    /// <summary>Stores one entry.</summary>
    public void Set(int position, T value)
    {
        if (position == Length && position < buffer?.Length) Length++;
        else if (position >= Length) Extend(position + 1 - Length).Clear();
        buffer![position] = value;
    }

    /// <summary>Makes entries that never change the whole table.</summary>
    internal void Share(ArraySegment<T> entries) => (shared, start, Length) = (entries.Array, entries.Offset, entries.Count);

    /// <summary>Adds entries, which the caller fills.</summary>
    internal Span<T> Extend(int count)
    {
        int length = checked(Length + count);
        if (buffer is null || buffer.Length < length)
        {
            Array.Resize(ref buffer, Math.Max(length, (int)Math.Min(2L * Length, Array.MaxLength)));
        }

        Length = length;
        return buffer.AsSpan(length - count, count);
    }
}
