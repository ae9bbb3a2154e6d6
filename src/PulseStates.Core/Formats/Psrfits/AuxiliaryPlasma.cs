using PulseStates.Core.Formats.Fits;
using PulseStates.Core.Formats.Input;
using PulseStates.Core.Numerics;

namespace PulseStates.Core.Formats.Psrfits;

/// <summary>
/// AUX_DM and AUX_RM: what the ionosphere or the solar wind adds in each row to the header's DM and RM.
/// As in PSRCHIVE, both count from infinite frequency, and are taken out unless HISTORY says that they have been.
/// </summary>
/// <param name="DispersionColumn">Null if there is nothing to take out, as is the other.</param>
internal sealed record AuxiliaryPlasma(FitsColumn? DispersionColumn, FitsColumn? RotationColumn)
{
    public long Extent => FitsColumn.EndOf(DispersionColumn, RotationColumn);

    public static AuxiliaryPlasma Of(PsrfitsMetadata metadata)
    {
        // One channel has nothing to line up with, and may be a template, whose bin 0 must not move.
        FitsColumn? Pending(string name)
        {
            bool isPending = metadata.ChannelCount > 1 && !metadata.History.IsDone($"{name}_C");
            return isPending && metadata.Subint.Column(name) is { IsNumeric: true } column ? column : null;
        }

        return new AuxiliaryPlasma(Pending("AUX_DM"), Pending("AUX_RM"));
    }

    /// <summary>Tells the user if the first, middle or last row has a delay that the TOAs will not hold.</summary>
    public string[] Warnings(InputFile file, FitsTable table)
    {
        if (DispersionColumn is null)
        {
            return [];
        }

        long[] rows = [0, table.RowCount / 2, table.RowCount - 1];
        double largest = rows.Select(row => Sound(table.ReadCell(file, row, DispersionColumn)[0])).MaxBy(Math.Abs);
        string stated = Invariant($"has an auxiliary DM (AUX_DM) of {largest:G4}.");
        const string Effect = "As in PSRCHIVE its whole delay is taken out, and arrival times do not hold it.";
        return largest == 0 ? [] : [$"{stated} {Effect}"];
    }

    /// <summary>Corrects a row that has been decoded from these bytes.</summary>
    public void Remove(ReadOnlySpan<byte> bytes, PulseBlock block, int row, double turnFraction)
    {
        double dispersionMeasure = Sound(DispersionColumn?.Number(bytes) ?? 0);
        double period = block.Timing[row].Period;
        if (dispersionMeasure != 0 && period > 0)
        {
            RemoveDelay(block, row, dispersionMeasure, period * turnFraction);
        }

        double rotationMeasure = Sound(RotationColumn?.Number(bytes) ?? 0);
        if (rotationMeasure != 0 && block.StokesCount == 4)
        {
            RemoveFaradayRotation(block, row, rotationMeasure);
        }
    }

    /// <summary>Writers that never set the columns may leave anything in them.</summary>
    private static double Sound(double value) => Math.Abs(value) is > 1e-12 and <= Limits.DispersionMeasure ? value : 0;

    private static void RemoveDelay(PulseBlock block, int row, double dispersionMeasure, double rowSeconds)
    {
        for (int channel = 0; channel < block.ChannelCount; channel++)
        {
            double frequency = block.Frequencies[block.Cell(row, channel)];
            double delay = Dispersion.Delay(dispersionMeasure, frequency, double.PositiveInfinity);
            RowRotation.Delay(block, row, channel, -delay / rowSeconds);
        }
    }

    private static void RemoveFaradayRotation(PulseBlock block, int row, double rotationMeasure)
    {
        for (int channel = 0; channel < block.ChannelCount; channel++)
        {
            double angle = StokesMath.FaradayAngle(rotationMeasure, block.Frequencies[block.Cell(row, channel)]);
            StokesMath.TurnPositionAngle(block, row, channel, -angle);
        }
    }
}
