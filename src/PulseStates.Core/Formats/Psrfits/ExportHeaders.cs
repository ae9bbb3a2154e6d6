using System.Globalization;
using PulseStates.Core.Formats.Fits;

namespace PulseStates.Core.Formats.Psrfits;

/// <summary>Everything in an exported file that comes before the rows.</summary>
internal static class ExportHeaders
{
    private static readonly DateTime MjdZero = new(1858, 11, 17, 0, 0, 0, DateTimeKind.Utc);

    /// <param name="start">A whole second; MJD 0 for no date.</param>
    /// <param name="commands">One HISTORY row for each.</param>
    public static void Write(Stream stream, ObservationHeader header, Epoch start, FitsColumn[] columns, IReadOnlyList<string> commands)
    {
        Primary(header, start).Write(stream);
        WriteHistory(stream, header, commands.Count > 0 ? commands : ["PulseStates"]);
        Subint(header, columns).Write(stream);
    }

    private static double SignedBandwidth(ObservationHeader header) => header.Frequencies[^1] < header.Frequencies[0] ? -header.Bandwidth : header.Bandwidth;

    /// <summary>Older readers align channels to OBSFREQ and not to REFFREQ, so both hold the reference.</summary>
    private static double Centre(ObservationHeader header) =>
        header.ReferenceFrequency > 0 ? header.ReferenceFrequency : header.CentreFrequency;

    private static double BinsPerTurn(ObservationHeader header) => Math.Round(header.BinCount / header.TurnFraction);

    private static FitsCards Primary(ObservationHeader header, Epoch start)
    {
        var cards = new FitsCards
        {
            { "SIMPLE", true }, { "BITPIX", 8 }, { "NAXIS", 0 }, { "EXTEND", true },
            { "HDRVER", "6.1" }, { "FITSTYPE", "PSRFITS" }, { "CREATOR", "PulseStates" }, { "OBSERVER", "" }, { "PROJID", "" },
            { "TELESCOP", header.Telescope }, { "ANT_X", "*" }, { "ANT_Y", "*" }, { "ANT_Z", "*" },
            { "FRONTEND", header.Frontend }, { "NRCVR", 2 }, { "FD_POLN", "LIN" }, { "FD_HAND", 1 }, { "FD_SANG", 0.0 }, { "FD_XYPH", 0.0 },
            { "BACKEND", header.Backend }, { "BECONFIG", "" }, { "BE_PHASE", 0 }, { "BE_DCC", 0 }, { "BE_DELAY", header.BackendDelay },
            { "TCYCLE", 0.0 }, { "OBS_MODE", "PSR" },
            { "DATE-OBS", MjdZero.AddDays(start.Day).AddSeconds(start.Seconds).ToString("s", CultureInfo.InvariantCulture) },
            { "OBSFREQ", Centre(header) }, { "OBSBW", SignedBandwidth(header) }, { "OBSNCHAN", header.ChannelCount }, { "CHAN_DM", "*" },
            { "SRC_NAME", header.Source }, { "COORD_MD", "J2000" }, { "EQUINOX", 2000.0 },
            { "RA", header.RightAscension.Length > 0 ? header.RightAscension : "00:00:00.000" },
            { "DEC", header.Declination.Length > 0 ? header.Declination : "+00:00:00.000" },
            { "TRK_MODE", "TRACK" }, { "FD_MODE", "FA" }, { "FA_REQ", 0.0 }, { "CAL_MODE", "OFF" }, { "SCANLEN", header.RowDuration * header.PulseCount },
            { "STT_IMJD", start.Day }, { "STT_SMJD", (long)start.Seconds }, { "STT_OFFS", 0.0 },
        };
        if (header.EpochProblem is not null)
        {
            cards.Add(FoldFile.NoArrivalTimesKey, true);
        }

        return cards;
    }

    private static void WriteHistory(Stream stream, ObservationHeader header, IReadOnlyList<string> commands)
    {
        // The bin counts are 16-bit columns by the standard, and wider only where they have to be.
        char bins = BinsPerTurn(header) > short.MaxValue ? 'J' : 'I';
        (string Name, char Type, int Count, object Value)[] fields =
        [
            ("DATE_PRO", 'A', 24, ""), ("PROC_CMD", 'A', 256, ""), ("SCALE", 'A', 8, "FluxDen"), ("POL_TYPE", 'A', 8, "INTEN"),
            ("NSUB", 'J', 1, header.PulseCount), ("NPOL", 'I', 1, 1), ("NBIN", bins, 1, header.BinCount), ("NBIN_PRD", bins, 1, BinsPerTurn(header)),
            ("TBIN", 'D', 1, header.Period / BinsPerTurn(header) ?? 0), ("CTR_FREQ", 'D', 1, Centre(header)), ("NCHAN", 'J', 1, header.ChannelCount),
            ("CHAN_BW", 'D', 1, SignedBandwidth(header) / header.ChannelCount), ("REF_FREQ", 'D', 1, Centre(header)),
            ("DM", 'D', 1, header.DispersionMeasure ?? 0), ("RM", 'D', 1, 0), ("PR_CORR", 'I', 1, 0), ("FD_CORR", 'I', 1, 0), ("BE_CORR", 'I', 1, 0),
            ("RM_CORR", 'I', 1, 0), ("DEDISP", 'I', 1, header.IsDedispersed ? 1 : 0), ("DDS_MTHD", 'A', 32, "NONE"), ("SC_MTHD", 'A', 32, "NONE"),
            ("CAL_MTHD", 'A', 32, "NONE"), ("CAL_FILE", 'A', 256, "NONE"), ("RFI_MTHD", 'A', 32, "NONE"), ("RM_MODEL", 'A', 32, "NONE"),
            ("AUX_RM_C", 'I', 1, 0), ("DM_MODEL", 'A', 32, "NONE"), ("AUX_DM_C", 'I', 1, 0),
        ];
        FitsColumn[] columns = FitsCards.Layout(fields.Select(field => (field.Name, field.Type, (long)field.Count)));
        var row = new byte[columns[^1].End];
        foreach ((FitsColumn column, object value) in columns.Zip(fields.Select(field => field.Value)))
        {
            if (value is string text)
            {
                column.Set(row, text);
            }
            else
            {
                column.Set(row, Convert.ToDouble(value, CultureInfo.InvariantCulture));
            }
        }

        FitsCards.Table("HISTORY", commands.Count, columns).Write(stream);
        foreach (string command in commands)
        {
            columns[1].Set(row, command);
            stream.Write(row);
        }

        FitsCards.Pad(stream, (long)commands.Count * row.Length);
    }

    private static FitsCards Subint(ObservationHeader header, FitsColumn[] columns)
    {
        FitsCards cards = FitsCards.Table("SUBINT", header.PulseCount, columns);
        cards.Add(Invariant($"TDIM{columns.Length}"), Invariant($"({header.BinCount},{header.ChannelCount},1)"));
        foreach ((string key, string text) in new[] { ("EPOCHS", "VALID"), ("INT_TYPE", "TIME"), ("INT_UNIT", "SEC"), ("SCALE", "FluxDen"), ("POL_TYPE", "INTEN") })
        {
            cards.Add(key, text);
        }

        foreach ((string key, int count) in new[] { ("NPOL", 1), ("NBIN", header.BinCount), ("NCHAN", header.ChannelCount), ("NBITS", 1), ("SIGNINT", 0), ("NSBLK", 1) })
        {
            cards.Add(key, count);
        }

        cards.Add("TBIN", header.Period / BinsPerTurn(header));
        cards.Add("CHAN_BW", SignedBandwidth(header) / header.ChannelCount);
        cards.Add("REFFREQ", Centre(header));
        cards.Add("DM", header.DispersionMeasure);
        cards.Add("RM", 0.0);
        return cards;
    }
}
