using System.Globalization;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using OxyPlot;

namespace QepDsl.Reports.Plots;

/// <summary>Turns a chart into SVG that scales, has a name for screen readers, and can share a page with others.</summary>
internal static partial class Svg
{
    private const double TrialHeight = 4000;

    public static string Of(Chart chart, string title)
    {
        // The first drawing measures the legend, which the height depends on.
        Export(chart, TrialHeight);
        double height = chart.Height;
        XElement root = XElement.Parse(Export(chart, height));
        root.SetAttributeValue("viewBox", string.Create(CultureInfo.InvariantCulture, $"0 0 {Chart.Width} {height}"));
        root.SetAttributeValue("role", "img");
        root.AddFirst(new XElement(root.Name.Namespace + "title", Text.Legal(title)));
        NameClipsByShape(root);
        foreach (XAttribute attribute in root.Descendants().Attributes())
        {
            if (attribute.Name == "font-family") attribute.Value = "Helvetica, Arial, 'Liberation Sans', sans-serif";
            if (attribute.Name == "points") attribute.Value = SpareDigits().Replace(attribute.Value, "");
        }

        return root.ToString().ReplaceLineEndings("\n");
    }

    // The workaround places text without dominant-baseline, which Inkscape and PDF converters ignore.
    private static string Export(Chart chart, double height) => SvgExporter.ExportToString(
        chart.Model, Chart.Width, height, isDocument: true, new TextMeasurer(), useVerticalTextAlignmentWorkaround: true);

    // Ids are shared by a whole HTML page, and OxyPlot numbers them from one in each figure. Equal shapes may share a name.
    private static void NameClipsByShape(XElement root)
    {
        Dictionary<string, string> links = [];
        foreach (XElement element in root.Descendants())
        {
            if (element.Name.LocalName == "clipPath")
            {
                string name = "clip-" + string.Join('-', element.Elements().Attributes().Select(side => side.Value));
                links[$"url(#{element.Attribute("id")!.Value})"] = $"url(#{name})";
                element.SetAttributeValue("id", name);
            }

            if (element.Attribute("clip-path") is { } link) link.Value = links[link.Value];
        }

        root.Descendants(root.Name.Namespace + "clipPath").GroupBy(clip => clip.Attribute("id")!.Value).SelectMany(same => same.Skip(1)).Remove();
    }

    [GeneratedRegex(@"(?<=\.[0-9]{2})[0-9]+")]
    private static partial Regex SpareDigits();
}
