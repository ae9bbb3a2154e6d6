using PulseStates.Core.Formats.Input;

namespace PulseStates.Core.Formats.Tables;

/// <summary>The samples of a text file so far. It grows with what the file holds, never with what it claims.</summary>
internal sealed class ValueList(InputFile file)
{
    private float[] _values = new float[1024];

    public int Count { get; private set; }

    public Memory<float> Values => _values.AsMemory(0, Count);

    public void Add(double value)
    {
        if (Count == _values.Length)
        {
            Grow();
        }

        _values[Count] = (float)value;
        Count++;
    }

    private void Grow()
    {
        if (Count >= Limits.TextValues)
        {
            const string Remedy = "Save it as .npy, which is read as a stream.";
            throw file.Error("LimitExceeded", $"holds over {Limits.TextValues} values, the limit for text. {Remedy}");
        }

        Array.Resize(ref _values, 2 * Count);
    }
}
