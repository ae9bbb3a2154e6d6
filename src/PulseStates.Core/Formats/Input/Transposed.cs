namespace PulseStates.Core.Formats.Input;

internal static class Transposed
{
    /// <summary>[column, line] from [line, column].</summary>
    public static float[] Of(ReadOnlySpan<float> cells, int columns)
    {
        int lines = cells.Length / columns;
        var turned = new float[cells.Length];
        for (int line = 0; line < lines; line++)
        {
            for (int column = 0; column < columns; column++)
            {
                turned[column * lines + line] = cells[line * columns + column];
            }
        }

        return turned;
    }
}
