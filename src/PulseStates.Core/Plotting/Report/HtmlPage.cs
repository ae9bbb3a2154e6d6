using System.Net;
using System.Text;
using PulseStates.Core.Plotting.Drawing;

namespace PulseStates.Core.Plotting.Report;

/// <summary>One self-contained HTML page. Every method takes plain text and escapes it, so no header or file name can become markup.</summary>
internal sealed class HtmlPage(string title, RunContext context)
{
    private readonly StringBuilder _body = new();

    public void Heading(int level, string text) => Element(Invariant($"h{level}"), text);

    public void Paragraph(string text) => Element("p", text);

    public void Code(string text) => Element("pre", text);

    /// <summary>The few numbers that a reader came for.</summary>
    public void Headline(params (string Name, string Value)[] figures) => Pairs("headline", figures);

    /// <summary>Names and values; those with no value are left out.</summary>
    public void Facts(params (string Name, string? Value)[] facts) => Pairs("facts", facts.Where(fact => !string.IsNullOrEmpty(fact.Value))!);

    public void Warnings(IEnumerable<string> warnings)
    {
        _body.Append("<ul class=\"warnings\">\n");
        foreach (string warning in warnings)
        {
            Element("li", warning);
        }

        _body.Append("</ul>\n");
    }

    public void Table<T>(IEnumerable<T> rows, params (string Name, Func<T, string> Value)[] columns)
    {
        static string Row(string cell, IEnumerable<string> texts) => $"<tr>{string.Concat(texts.Select(text => $"<{cell}>{Escape(text)}</{cell}>"))}</tr>\n";
        _body.Append("<div class=\"scroll\"><table>\n<thead>").Append(Row("th", columns.Select(column => column.Name))).Append("</thead>\n<tbody>\n");
        _body.AppendJoin("", rows.Select(row => Row("td", columns.Select(column => column.Value(row))))).Append("</tbody></table></div>\n");
    }

    /// <summary>Draws the figure into the page and disposes of it.</summary>
    /// <param name="reading">How to read it.</param>
    public void Picture(Figure figure, string reading)
    {
        context.Token.ThrowIfCancellationRequested();
        using var sheet = new Sheet([figure]);
        _body.Append("<figure><img alt=\"").Append(Escape(figure.Title)).Append("\" src=\"data:image/png;base64,").Append(Convert.ToBase64String(sheet.ToPng())).Append("\">\n");
        Element("figcaption", reading);
        _body.Append("</figure>\n");
    }

    public override string ToString()
    {
        using var style = new StreamReader(typeof(HtmlPage).Assembly.GetManifestResourceStream("report.css")!);
        return $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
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

    private void Element(string tag, string text) => _body.Append('<').Append(tag).Append('>').Append(Escape(text)).Append("</").Append(tag).Append(">\n");

    private void Pairs(string style, IEnumerable<(string Name, string Value)> pairs) => _body
        .Append("<dl class=\"").Append(style).Append("\">\n")
        .AppendJoin("", pairs.Select(pair => $"<div><dt>{Escape(pair.Name)}</dt><dd>{Escape(pair.Value)}</dd></div>\n"))
        .Append("</dl>\n");
}
