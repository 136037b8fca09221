using System.Globalization;
using OxyPlot;

namespace QepDsl.Reports.Plots;

/// <summary>
/// Guesses the size of a text generously, and draws nothing. The viewer chooses the font, and OxyPlot's own widths are too
/// narrow for the usual substitutes, so that labels would collide or be cut off.
/// </summary>
internal sealed class TextMeasurer : ClippingRenderContext
{
    private const char FirstWideLetter = '\u2E80';

    // The exporter puts the baseline at the foot of the measured height, so that must leave out the descenders.
    private const double CapitalHeight = 0.74;

    public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
        new(fontSize * (text ?? "").Sum(Width), fontSize * CapitalHeight);

    public override void DrawLine(
        IList<ScreenPoint> points, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode, double[] dashArray, LineJoin lineJoin) =>
        throw new NotSupportedException();

    public override void DrawPolygon(
        IList<ScreenPoint> points, OxyColor fill, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode, double[] dashArray,
        LineJoin lineJoin) => throw new NotSupportedException();

    public override void DrawText(
        ScreenPoint p, string text, OxyColor fill, string fontFamily, double fontSize, double fontWeight, double rotate,
        HorizontalAlignment halign, VerticalAlignment valign, OxySize? maxSize) => throw new NotSupportedException();

    protected override void SetClip(OxyRect clippingRectangle) => throw new NotSupportedException();

    protected override void ResetClip() => throw new NotSupportedException();

    private static double Width(char letter) => letter switch
    {
        _ when char.GetUnicodeCategory(letter) is UnicodeCategory.NonSpacingMark or UnicodeCategory.Format => 0,
        >= FirstWideLetter or 'm' or 'w' or 'M' or 'W' or '…' => 1,
        ' ' or '.' or ',' or 'i' or 'j' or 'l' or 'I' => 0.32,
        'f' or 'r' or 't' or '(' or ')' or '[' or ']' or '/' or '¹' or '²' or '³' or (>= '⁰' and <= '⁹') => 0.42,
        _ => char.IsLower(letter) || char.IsDigit(letter) ? 0.64 : 0.8,
    };
}
