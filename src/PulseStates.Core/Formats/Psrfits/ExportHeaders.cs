using System.Globalization;
using PulseStates.Core.Formats.Fits;

namespace PulseStates.Core.Formats.Psrfits;

/// <summary>Everything in an exported file that comes before the rows.</summary>
/// <param name="start">A whole second; MJD 0 for no date.</param>
internal sealed class ExportHeaders(ObservationHeader header, Epoch start)
{
    public const string Creator = "PulseStates";

    /// <summary>The logical keyword with which an exported file admits that its epochs give no arrival times.</summary>
    public const string NoArrivalTimesKey = "NO_TOAS";

    /// <summary>STREAMED, ALIGNED, or AUTO where that was not known.</summary>
    public const string RowLayoutKey = "ROWLAYT";

    private static readonly DateTime MjdZero = new(1858, 11, 17, 0, 0, 0, DateTimeKind.Utc);

    private bool Descends => header.Frequencies[^1] < header.Frequencies[0];

    private double SignedBandwidth => Descends ? -header.Bandwidth : header.Bandwidth;

    private double ChannelWidth => SignedBandwidth / header.ChannelCount;

    /// <summary>Older readers align channels to OBSFREQ and not to REFFREQ, so both hold the reference.</summary>
    private double Centre => header.ReferenceFrequency > 0 ? header.ReferenceFrequency : header.CentreFrequency;

    private double BinsPerTurn => Math.Round(header.BinCount / header.TurnFraction);

    private int StokesCount => header.HasPolarization ? 4 : 1;

    private string PolarizationType => header.HasPolarization ? "IQUV" : "INTEN";

    /// <param name="commands">One HISTORY row for each.</param>
    public void Write(Stream stream, FitsColumn[] columns, IReadOnlyList<string> commands)
    {
        Primary().Write(stream);
        WriteHistory(stream, commands.Count > 0 ? commands : [Creator]);
        Subint(columns).Write(stream);
    }

    private FitsCards Primary()
    {
        string date = MjdZero.AddDays(start.Day).AddSeconds(start.Seconds).ToString("s", CultureInfo.InvariantCulture);
        var cards = new FitsCards
        {
            { "SIMPLE", true }, { "BITPIX", 8 }, { "NAXIS", 0 }, { "EXTEND", true },
            { "HDRVER", "6.1" }, { "FITSTYPE", "PSRFITS" }, { "CREATOR", Creator },
            { "OBSERVER", "" }, { "PROJID", "" },
            { "TELESCOP", header.Telescope }, { "ANT_X", "*" }, { "ANT_Y", "*" }, { "ANT_Z", "*" },

            // The readers have undone the feed's and the back end's conventions, so these are the ideal ones.
            { "FRONTEND", header.Frontend }, { "NRCVR", 2 },
            { "FD_POLN", "LIN" }, { "FD_HAND", 1 }, { "FD_SANG", 45.0 }, { "FD_XYPH", 0.0 },
            { "BACKEND", header.Backend }, { "BECONFIG", "" }, { "BE_PHASE", 1 }, { "BE_DCC", 1 },

            { "BE_DELAY", header.BackendDelay }, { "TCYCLE", 0.0 }, { "OBS_MODE", "PSR" }, { "DATE-OBS", date },
            { "OBSFREQ", Centre }, { "OBSBW", SignedBandwidth }, { "OBSNCHAN", header.ChannelCount },
            { "CHAN_DM", "*" }, { "SRC_NAME", header.Source }, { "COORD_MD", "J2000" }, { "EQUINOX", 2000.0 },
            { "RA", header.RightAscension.Length > 0 ? header.RightAscension : "00:00:00.000" },
            { "DEC", header.Declination.Length > 0 ? header.Declination : "+00:00:00.000" },
            { "TRK_MODE", "TRACK" }, { "FD_MODE", "FA" }, { "FA_REQ", 0.0 }, { "CAL_MODE", "OFF" },
            { "SCANLEN", header.RowDuration * header.PulseCount },
            { "STT_IMJD", start.Day }, { "STT_SMJD", (long)start.Seconds }, { "STT_OFFS", 0.0 },
            { RowLayoutKey, header.RowLayout.ToString().ToUpperInvariant() },
        };
        if (header.EpochProblem is not null)
        {
            cards.Add(NoArrivalTimesKey, true);
        }

        return cards;
    }

    private void WriteHistory(Stream stream, IReadOnlyList<string> commands)
    {
        HistoryField[] fields = HistoryFields();
        FitsColumn[] columns = FitsCards.Layout(fields.Select(field => (field.Name, field.Type, field.Count)));
        var row = new byte[columns[^1].End];
        for (int i = 0; i < fields.Length; i++)
        {
            fields[i].Store(columns[i], row);
        }

        FitsColumn commandColumn = columns.First(column => column.Name == "PROC_CMD");
        FitsCards.Table("HISTORY", commands.Count, columns).Write(stream);
        foreach (string command in commands)
        {
            commandColumn.Set(row, command);
            stream.Write(row);
        }

        FitsCards.Pad(stream, (long)commands.Count * row.Length);
    }

    private HistoryField[] HistoryFields()
    {
        static HistoryField Text(string name, int length, string text) => new(name, 'A', length, text, 0);
        static HistoryField Number(string name, char type, double value) => new(name, type, 1, null, value);
        static HistoryField Flag(string name, bool isSet) => Number(name, 'I', isSet ? 1 : 0);

        // The bin counts are 16-bit columns by the standard, and wider only where they have to be.
        char binType = BinsPerTurn > short.MaxValue ? 'J' : 'I';
        return
        [
            Text("DATE_PRO", 24, ""), Text("PROC_CMD", 256, ""),
            Text("SCALE", 8, "FluxDen"), Text("POL_TYPE", 8, PolarizationType),
            Number("NSUB", 'J', header.PulseCount), Number("NPOL", 'I', StokesCount),
            Number("NBIN", binType, header.BinCount), Number("NBIN_PRD", binType, BinsPerTurn),
            Number("TBIN", 'D', header.Period / BinsPerTurn ?? 0), Number("CTR_FREQ", 'D', Centre),
            Number("NCHAN", 'J', header.ChannelCount), Number("CHAN_BW", 'D', ChannelWidth),
            Number("REF_FREQ", 'D', Centre),
            Number("DM", 'D', header.DispersionMeasure ?? 0), Number("RM", 'D', header.RotationMeasure),
            Flag("PR_CORR", false), Flag("FD_CORR", false), Flag("BE_CORR", false),
            Flag("RM_CORR", header.IsFaradayCorrected), Flag("DEDISP", header.IsDedispersed),
            Text("DDS_MTHD", 32, "NONE"), Text("SC_MTHD", 32, "NONE"), Text("CAL_MTHD", 32, "NONE"),
            Text("CAL_FILE", 256, "NONE"), Text("RFI_MTHD", 32, "NONE"),
            Text("RM_MODEL", 32, "NONE"), Flag("AUX_RM_C", false),
            Text("DM_MODEL", 32, "NONE"), Flag("AUX_DM_C", false),
        ];
    }

    private FitsCards Subint(FitsColumn[] columns)
    {
        FitsCards cards = FitsCards.Table("SUBINT", header.PulseCount, columns);
        string dataShape = Invariant($"({header.BinCount},{header.ChannelCount},{StokesCount})");
        cards.Add(Invariant($"TDIM{columns.Length}"), dataShape);
        cards.Add("EPOCHS", "VALID");
        cards.Add("INT_TYPE", "TIME");
        cards.Add("INT_UNIT", "SEC");
        cards.Add("SCALE", "FluxDen");
        cards.Add("POL_TYPE", PolarizationType);
        cards.Add("NPOL", StokesCount);
        cards.Add("NBIN", header.BinCount);
        cards.Add("NCHAN", header.ChannelCount);
        cards.Add("NBITS", 1);
        cards.Add("SIGNINT", 0);
        cards.Add("NSBLK", 1);
        cards.Add("TBIN", header.Period / BinsPerTurn);
        cards.Add("CHAN_BW", ChannelWidth);
        cards.Add("REFFREQ", Centre);
        cards.Add("DM", header.DispersionMeasure);
        cards.Add("RM", header.RotationMeasure);
        return cards;
    }

    /// <summary>A column of HISTORY, and its value in every row.</summary>
    private sealed record HistoryField(string Name, char Type, long Count, string? Text, double Number)
    {
        public void Store(FitsColumn column, byte[] row)
        {
            if (Text is null)
            {
                column.Set(row, Number);
            }
            else
            {
                column.Set(row, Text);
            }
        }
    }
}
