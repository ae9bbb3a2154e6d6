using PulseStates.Core.Formats.Input;

namespace PulseStates.Core.Formats.Tables;

/// <summary>The line above a table's numbers: a title, or the names of its columns.</summary>
/// <param name="ShowsLabels">Whether it counts the bins from its second column on, so that the first is no bin.</param>
internal sealed record TableHeading(int Number, string Text, bool ShowsLabels = false)
{
    /// <summary>Names such as bin0, bin1 ... that it takes to make a series.</summary>
    private const int ShortestSeries = 4;

    /// <summary>A shorter series may be of polarizations, beside columns that number the pulses and bins.</summary>
    private const int ShortestProfile = 12;

    private const string EmptyBinRemedy = "Fill it, or delete its heading if it is no bin.";

    private string[] Names => TextFields.Words(Text.TrimStart('#', '%').Replace(',', ' '));

    /// <summary>It must not be a damaged line of numbers, whose loss would move every bin of a profile.</summary>
    public void CheckIsNoData(InputFile file, int width)
    {
        string[] names = Names;
        int numeric = names.Count(LooksNumeric);
        if (!ShowsLabels && width > 1 && numeric >= width && names.Length - numeric <= 1)
        {
            const string Doubt = "is neither plainly a title nor a line of numbers. Mend it, or start it with #.";
            throw file.Corrupt($"line {Number}, {TextFields.Quote(Text)}, {Doubt}");
        }
    }

    /// <summary>
    /// A program that sorts column names, or keeps them in a hash table, shuffles the bins. One that drops incomplete
    /// columns leaves holes.
    /// </summary>
    public void CheckOrder(InputFile file, int width)
    {
        string[] names = BinNames(width);
        double?[] bins = Array.ConvertAll(names, name => NumberText.Finite(name.AsSpan(Stem(name).Length)));
        double?[] steps = [.. bins.Zip(bins.Skip(1), (bin, next) => next - bin)];
        if (steps.Any(step => step < 0))
        {
            const string Remedy = "Save the bins in order of phase.";
            throw file.Corrupt($"line {Number} names its columns out of order: {TextFields.Quote(Text)}. {Remedy}");
        }

        // Rounded phases also rise unevenly, but often.
        int hole = Array.FindIndex(steps, step => step > 1);
        if (hole >= 0 && steps.Count(step => step == 1) >= 0.9 * steps.Length)
        {
            string fault = $"lacks the columns between '{names[hole]}' and '{names[hole + 1]}'";
            throw file.Corrupt($"line {Number} {fault}. Save every bin of the profile.");
        }
    }

    /// <summary>
    /// A bin that is named and holds nothing must not vanish: the others would stretch to fill the turn.
    /// </summary>
    /// <param name="valueColumns">Columns that hold values, of which some may number the pulses.</param>
    /// <returns>A warning if names that are no series of bins are left over.</returns>
    public string? CheckCount(InputFile file, int valueColumns, bool hasEmptyColumns)
    {
        string[] names = Names;
        string[] series = LongestSeries(names);
        int before = series.Length > 0 ? Array.IndexOf(names, series[0]) : 0;
        bool namesBins = series.Length >= ShortestSeries && 2 * series.Length > names.Length;
        if (namesBins && valueColumns < series.Length + (hasEmptyColumns ? before : 0))
        {
            string fault = Invariant($"names {series.Length} bins, but its last column, '{series[^1]}', is empty");
            throw file.Corrupt($"line {Number} {fault}. {EmptyBinRemedy}");
        }

        return hasEmptyColumns && names.Length > valueColumns && !namesBins && !NumberLines.IsComment(Text)
            ? Invariant($"ends with columns that are empty. Only the first {valueColumns} are used.")
            : null;
    }

    /// <summary>
    /// By column, the names such as "snr" or "total" that stand beside a series of bins. Refuses an empty first bin.
    /// </summary>
    /// <param name="hasNumber">[column].</param>
    public Dictionary<int, string> OtherColumns(InputFile file, bool[] hasNumber)
    {
        List<Range> fields = [];
        Delimiters.Split(Text, Delimiters.Of(Text), fields);
        string[] names = [.. fields.Select(field => Text[field])];
        string[] series = LongestSeries(names);
        if (names.Length != hasNumber.Length || series.Length < ShortestProfile)
        {
            return [];
        }

        if (!hasNumber[Array.IndexOf(names, series[0])])
        {
            throw file.Corrupt($"line {Number} names a first bin, '{series[0]}', that is empty. {EmptyBinRemedy}");
        }

        // pandas tells columns of one name apart as x, x.1, x.2 and so on.
        bool IsOther(string name) => name.Length > 0 && !name.Any(char.IsDigit) && series[0] != name + ".1";
        return names.Index().Where(name => hasNumber[name.Index] && IsOther(name.Item)).ToDictionary();
    }

    /// <summary>The names that close with the number of a bin; none if there is no such series.</summary>
    private string[] BinNames(int width)
    {
        string[] names = ShowsLabels ? [] : Names;
        if (names.Length == width && names.DistinctBy(Stem).Count() == 1)
        {
            return names;
        }

        // After a point or a minus sign the digits alone do not give the order.
        string[] series = LongestSeries(names);
        return series.Length >= ShortestProfile && Stem(series[0]) is [.., not ('.' or '-')] ? series : [];
    }

    /// <summary>The most names that differ only in a closing number.</summary>
    private static string[] LongestSeries(string[] names)
    {
        IEnumerable<string> numbered = names.Where(name => Stem(name).Length < name.Length);
        return [.. numbered.GroupBy(Stem).MaxBy(series => series.Count()) ?? Enumerable.Empty<string>()];
    }

    private static string Stem(string name) => name.AsSpan().TrimEnd("0123456789").ToString();

    private static bool LooksNumeric(string name) =>
        name.Any(char.IsDigit) && !name.Any(c => c is ':' or '/' || (char.IsLetter(c) && c is not ('e' or 'E')));
}
