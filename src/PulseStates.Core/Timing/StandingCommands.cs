using System.Globalization;

namespace PulseStates.Core.Timing;

/// <summary>The commands of a .tim file that would act on a line added at its end.</summary>
internal sealed class StandingCommands
{
    /// <summary>
    /// Settings that hold until they are set again, each with a value that does nothing in any program.
    /// </summary>
    private static readonly OrderedDictionary<string, double> Neutral = new()
    {
        ["EFAC"] = 1,
        ["EQUAD"] = 0,
        ["SIGMA"] = 0,
        ["ESET"] = -1,
        ["EFLOOR"] = 0,
        ["EMIN"] = 0,
        ["EMAX"] = 1e9,
        ["FMIN"] = 0,
        ["FMAX"] = 1e15,
    };

    private readonly Reading _tempo2 = new();
    private readonly Reading _pint = new();

    /// <param name="isSeenByTempo2">PINT obeys every command, and tempo2 only some.</param>
    public void Obey(string command, string argument, bool isSeenByTempo2)
    {
        _pint.Obey(command, argument);
        if (isSeenByTempo2)
        {
            _tempo2.Obey(command, argument);
        }
    }

    /// <summary>Lines after which no setting, time offset or jump acts.</summary>
    public List<string> ClosingLines()
    {
        var lines = new List<string>();
        foreach ((string setting, double neutral) in Neutral)
        {
            if (_tempo2.Acts(setting, neutral) || _pint.Acts(setting, neutral))
            {
                lines.Add(Invariant($"{setting} {neutral:0}"));
            }
        }

        if (_pint.Time != 0 && _pint.Time == _tempo2.Time)
        {
            lines.Add(Invariant($"TIME {-_pint.Time}"));
        }

        if (_pint.IsInJump && _tempo2.IsInJump)
        {
            lines.Add("JUMP");
        }

        return lines;
    }

    /// <summary>Commands that are meant for all that follows, or that no one line ends in both programs.</summary>
    public List<string> Remaining()
    {
        (string Command, bool Stands)[] commands =
        [
            ("TIME", _pint.Time != _tempo2.Time),
            ("JUMP", _pint.IsInJump != _tempo2.IsInJump),
            ("PHASE", _pint.Turns != 0 || _tempo2.Turns != 0),
            ("INFO", _pint.Acts("INFO", neutral: double.NaN)),
            ("GLOBAL_EFAC", _tempo2.Acts("GLOBAL_EFAC", neutral: 1)),
        ];
        return [.. commands.Where(command => command.Stands).Select(command => command.Command)];
    }

    /// <summary>One program's state as it reads down the file.</summary>
    private sealed class Reading
    {
        private readonly Dictionary<string, double> _settings = [];

        /// <summary>In seconds. Decimal, so that offsets which cancel on paper cancel here.</summary>
        public decimal Time { get; private set; }

        public decimal Turns { get; private set; }

        public bool IsInJump { get; private set; }

        public bool Acts(string setting, double neutral) =>
            _settings.TryGetValue(setting, out double value) && value != neutral;

        public void Obey(string command, string argument)
        {
            bool isNumber = double.TryParse(argument, CultureInfo.InvariantCulture, out double value);
            decimal step = isNumber && Math.Abs(value) < 1e15 ? (decimal)value : 0;
            switch (command)
            {
                case "TIME":
                    Time += step;
                    break;
                case "PHASE":
                    Turns += step;
                    break;
                case "JUMP":
                    IsInJump = !IsInJump;
                    break;
                default:
                    _settings[command] = isNumber ? value : double.NaN;
                    break;
            }
        }
    }
}
