using System.Globalization;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;

namespace QepDsl.Reports.Plots;

/// <summary>A plot in the reports' one style, with a fixed plot area and a legend below it that grows as needed.</summary>
internal sealed class Chart
{
    public const double Width = 520, AreaWidth = Width - Left - Right;

    private const double Left = 78, Right = 26, Top = 12, Bottom = 48;
    private const int LongestLabel = 56;

    // Okabe and Ito's colours, which stay apart for colour-blind readers. Dashes keep lines apart in grey print too.
    private static readonly OxyColor[] Colours =
        [.. new[] { "#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#444444" }.Select(OxyColor.Parse)];
    private static readonly double[]?[] Dashes = [null, [4, 2], [1, 1.5], [5, 1.5, 1, 1.5]];

    private readonly double areaHeight;

    public Chart(Axis horizontal, Axis vertical, double areaHeight = 270)
    {
        this.areaHeight = areaHeight;
        Model.Axes.Add(Style(horizontal, AxisPosition.Bottom));
        Model.Axes.Add(Style(vertical, AxisPosition.Left));
        Model.Legends.Add(new Legend
        {
            LegendPlacement = LegendPlacement.Outside,
            LegendPosition = LegendPosition.BottomCenter,
            LegendOrientation = LegendOrientation.Horizontal,
            LegendFontSize = 12,
            LegendSymbolLength = 24,
            LegendItemSpacing = 18,
            LegendLineSpacing = 9,
            LegendMargin = 0,
            LegendPadding = 7,
        });
    }

    public static OxyColor Ink { get; } = OxyColor.Parse("#1A1A1A");

    public static OxyColor Grey { get; } = OxyColor.Parse("#6B6B6B");

    public PlotModel Model { get; } = new()
    {
        Culture = CultureInfo.InvariantCulture,
        DefaultFont = "Helvetica",
        DefaultFontSize = 12,
        Background = OxyColors.White,
        TextColor = Ink,
        PlotAreaBorderColor = Grey,
        Padding = new(0),
        PlotMargins = new(Left, Top, Right, Bottom),
    };

    /// <summary>The height that leaves the plot area as it was asked for, once the legend has been measured.</summary>
    public double Height => Math.Ceiling(Top + areaHeight + Bottom + Model.Legends[0].LegendSize.Height);

    public static OxyColor Colour(int index) => Colours[index % Colours.Length];

    public static double[]? Dash(int index) => Dashes[index % Dashes.Length];

    /// <summary>A user's text on one line. A word joiner keeps OxyPlot from reading ^{…} and _{…} as markup.</summary>
    public static string Label(string text) =>
        Text.Legal(text.Length > LongestLabel ? $"{text[..LongestLabel]}…" : text)
            .ReplaceLineEndings(" ").Replace("^{", "^\u2060{").Replace("_{", "_\u2060{");

    /// <summary>A linear axis over a range, with a little room at both ends.</summary>
    public static LinearAxis Linear(string title, double least, double greatest, double room = 0.04)
    {
        if (!(least <= greatest)) (least, greatest) = (0, 1);

        // Differences that are only rounding would otherwise fill the axis.
        double size = Math.Max(Math.Abs(least), Math.Abs(greatest));
        double margin = greatest - least > 1e-6 * size && size > 1e-150 ? room * (greatest - least) : size > 1e-150 ? 0.1 * size : 1;
        (least, greatest) = (least - margin, greatest + margin);
        double grain = 1e-9 * (greatest - least);
        string format = size is >= 1e6 or < 1e-3 ? "0.#######e+0" : "0.##########";
        return new()
        {
            Title = title,
            Minimum = least,
            Maximum = greatest,
            LabelFormatter = value => Math.Abs(value) < grain ? "0" : Text.Number(value, format),
        };
    }

    /// <summary>An axis for counts, whose ticks are whole numbers.</summary>
    public static LinearAxis Counting(string title, int greatest)
    {
        LinearAxis axis = Linear(title, 0, Math.Max(1, greatest), room: 0.025);
        (axis.MinimumMajorStep, axis.LabelFormatter) = (1, value => Text.Count((long)Math.Round(value)));
        return axis;
    }

    private static Axis Style(Axis axis, AxisPosition position)
    {
        (axis.Position, axis.TitleFontSize, axis.AxisTitleDistance) = (position, 13, 12);
        axis.AxisTickToLabelDistance = 6;
        (axis.MajorGridlineStyle, axis.MajorGridlineColor) = (LineStyle.Solid, OxyColor.Parse("#ECECEC"));
        (axis.TicklineColor, axis.MajorTickSize, axis.MinorTickSize) = (Grey, 4, 0);
        axis.IntervalLength = position == AxisPosition.Bottom ? 70 : 45;
        return axis;
    }
}
