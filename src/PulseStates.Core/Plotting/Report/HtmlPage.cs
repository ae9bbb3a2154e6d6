using System.Net;
using System.Text;
using PulseStates.Core.Plotting.Drawing;
using PulseStates.Core.Plotting.Figures;

namespace PulseStates.Core.Plotting.Report;

/// <summary>One of the few figures that a reader came for.</summary>
/// <param name="IsGood">Whether it is good news; null if it is neither good nor bad.</param>
internal sealed record Card(string Name, string Value, string Detail = "", bool? IsGood = null);

internal sealed record Column<T>(string Name, Func<T, string> TextOf);

/// <summary>A row of a table.</summary>
/// <param name="Reason">Why it is doubtful, which stands under it; empty if it is not.</param>
/// <param name="Link">A relative path that its first cell leads to.</param>
internal sealed record TableRow(string[] Cells, string Reason = "", string? Link = null);

/// <summary>
/// One self-contained HTML page. Every method takes plain text and escapes it, so no header or file name can
/// become markup.
/// </summary>
internal sealed class HtmlPage(string title, RunContext context)
{
    /// <summary>In points: a figure whose text can be read on a phone.</summary>
    private const int NarrowFigure = 400;

    private readonly StringBuilder _body = new();

    public void Heading(int level, string text) => _body.Append(Element(Invariant($"h{level}"), text));

    public void Paragraph(string text) => _body.Append(Element("p", text));

    public void Code(string text) => _body.Append(Element("pre", text));

    public void Headline(params Card[] cards) => DescriptionList("headline", cards);

    /// <summary>A headline in words, with the figures under them.</summary>
    public void Answer(params Card[] cards) => DescriptionList("headline answer", cards);

    /// <summary>Names and values; those with no value are left out.</summary>
    public void Facts(params (string Name, string? Value)[] facts)
    {
        var known = facts.Where(fact => !string.IsNullOrEmpty(fact.Value));
        DescriptionList("facts", known.Select(fact => new Card(fact.Name, fact.Value!)));
    }

    /// <summary>Nothing if there are none.</summary>
    public void Warnings(IEnumerable<string> warnings)
    {
        string items = string.Concat(warnings.Select(warning => Element("li", warning)));
        _body.Append(items.Length > 0 ? $"<ul class=\"warnings\">\n{items}</ul>\n" : "");
    }

    /// <summary>A list that stays folded until the reader opens it; nothing if it is empty.</summary>
    public void Folded(string summary, IEnumerable<string> texts)
    {
        string items = string.Concat(texts.Select(text => Element("li", text)));
        string list = $"<details>{Element("summary", summary)}<ul>\n{items}</ul></details>\n";
        _body.Append(items.Length > 0 ? list : "");
    }

    public void Table<T>(IEnumerable<T> items, params Column<T>[] columns)
    {
        TableRow RowOf(T item) => new(Array.ConvertAll(columns, column => column.TextOf(item)));
        Table("plain", [.. columns.Select(column => column.Name)], items.Select(RowOf));
    }

    public void Table(string style, string[] names, IEnumerable<TableRow> rows)
    {
        string head = string.Concat(names.Select(name => $"<th>{Escape(name)}</th>"));
        _body.Append(Invariant($"<div class=\"scroll\"><table class=\"{style}\">\n"));
        _body.Append(Invariant($"<thead><tr>{head}</tr></thead>\n<tbody>\n"));
        _body.AppendJoin("", rows.Select(row => Markup(row, names.Length)));
        _body.Append("</tbody></table></div>\n");
    }

    /// <param name="reading">How to read it.</param>
    public void Picture(Figure figure, string reading) => AddFigure(Image(figure), reading);

    /// <summary>The same, and drawn a second time for narrow screens.</summary>
    public void FittingPicture(Figure figure, string reading)
    {
        string narrow = Address(new Sheet([figure], NarrowFigure).ToPng(2 * NarrowFigure));
        string source = $"<source media=\"screen and (max-width: 34rem)\" srcset=\"{narrow}\">";
        AddFigure($"<picture>{source}{Image(figure)}</picture>", reading);
    }

    public override string ToString()
    {
        const string policy = "default-src 'none'; img-src data:; style-src 'unsafe-inline'";
        using var style = new StreamReader(typeof(HtmlPage).Assembly.GetManifestResourceStream("report.css")!);
        return $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="{policy}">
            <title>{Escape(title)}</title>
            <style>
            {style.ReadToEnd()}</style>
            </head>
            <body>
            <main>
            <h1>{Escape(title)}</h1>
            {_body}</main>
            <footer>Made by PulseStates {typeof(HtmlPage).Assembly.GetName().Version!.ToString(3)}.</footer>
            </body>
            </html>

            """;
    }

    private static string Escape(string text) => WebUtility.HtmlEncode(text);

    private static string Element(string tag, string text) => $"<{tag}>{Escape(text)}</{tag}>\n";

    private static string Address(byte[] png) => $"data:image/png;base64,{Convert.ToBase64String(png)}";

    private static string Image(Figure figure) =>
        $"<img alt=\"{Escape(figure.Title)}\" src=\"{Address(new Sheet([figure]).ToPng())}\">";

    private static string Markup(Card card)
    {
        string style = card.IsGood switch
        {
            true => " class=\"good\"",
            false => " class=\"poor\"",
            null => "",
        };
        string detail = card.Detail.Length > 0 ? $"<small>{Escape(card.Detail)}</small>" : "";
        return $"<div{style}><dt>{Escape(card.Name)}</dt><dd>{Escape(card.Value)}{detail}</dd></div>\n";
    }

    private static string Markup(TableRow row, int columnCount)
    {
        string[] contents = Array.ConvertAll(row.Cells, Escape);
        if (row.Link is not null)
        {
            // Each part is escaped, so that no name can make it the address of another site or of a script.
            var parts = row.Link.Split('/', StringSplitOptions.RemoveEmptyEntries).Select(Uri.EscapeDataString);
            contents[0] = $"<a href=\"{string.Join('/', parts)}\">{contents[0]}</a>";
        }

        string cells = string.Concat(contents.Select(content => $"<td>{content}</td>"));
        if (row.Reason.Length == 0)
        {
            return $"<tr>{cells}</tr>\n";
        }

        // A day that failed has only its name, which may then take the whole row.
        string span = Invariant($"<td colspan=\"{columnCount}\">");
        cells = contents is [var name] ? $"{span}{name}</td>" : cells;
        string reason = $"{span}<div>{Escape(row.Reason)}</div></td>";
        return $"<tr class=\"doubtful\">{cells}</tr>\n<tr class=\"reason\">{reason}</tr>\n";
    }

    private void DescriptionList(string style, IEnumerable<Card> cards)
    {
        string entries = string.Concat(cards.Select(Markup));
        _body.Append(Invariant($"<dl class=\"{style}\">\n{entries}</dl>\n"));
    }

    private void AddFigure(string image, string reading)
    {
        context.Token.ThrowIfCancellationRequested();
        _body.Append(Invariant($"<figure>{image}\n{Element("figcaption", reading)}</figure>\n"));
    }
}
