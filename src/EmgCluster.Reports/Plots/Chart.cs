namespace EmgCluster.Reports.Plots;

/// <summary>
/// A plot on two linear axes, as SVG that stands alone or inside a page. Layers are drawn in the order added, and named ones get a legend.
/// </summary>
internal sealed class Chart(string title, Axis x, Axis y)
{
    private const double Right = 14;
    private const double Top = 26;
    private const double Bottom = 38;
    private const double LineHeight = 13;

    private readonly List<Layer> _layers = [];
    private (double Low, double High) _x;
    private (double Low, double High) _y;

    public double Width { get; init; } = 960;

    public double Height { get; init; } = 240;

    /// <summary>The room for the vertical axis and its words.</summary>
    public double Left { get; init; } = 68;

    /// <summary>A line through the points. A point that is not finite breaks it.</summary>
    public Chart Line(string? name, string ink, IEnumerable<(double X, double Y)> points, bool dashed = false, double width = 1.2) =>
        Add(name, ink, dashed ? "┄" : "━", points, (svg, all) => svg
            .Add($"""<path d="{Path(all, close: false)}" fill="none" stroke="{ink}" stroke-width="{width}" """)
            .Add($"""stroke-linejoin="round" stroke-dasharray="{(dashed ? "5 3" : "none")}"/>"""));

    public Chart Dots(string? name, string ink, IEnumerable<(double X, double Y)> points) => Add(name, ink, "●", points, (svg, all) =>
        all.FindAll(IsFinite).ForEach(point => svg.Add($"""<circle cx="{X(point.X)}" cy="{Y(point.Y)}" r="3" fill="{ink}"/>""")));

    /// <summary>The area between a lower and an upper line, such as the extremes of a dense signal.</summary>
    public Chart Ribbon(string? name, string ink, IEnumerable<(double X, double Low, double High)> columns, double opacity = 1)
    {
        var outline = new List<(double X, double Y)>();
        var run = new List<(double X, double Low, double High)>();
        foreach (var column in columns.Append((X: 0, Low: double.NaN, High: double.NaN)))
        {
            if (double.IsFinite(column.Low + column.High))
            {
                run.Add(column);
            }
            else if (run.Count > 0)
            {
                outline.AddRange([.. run.Select(c => (c.X, c.High)), .. run.Select(c => (c.X, c.Low)).Reverse(), (double.NaN, double.NaN)]);
                run.Clear();
            }
        }

        void Draw(Markup svg, List<(double X, double Y)> all) => svg
            .Add($"""<path d="{Path(all, close: true)}" fill="{ink}" stroke="{ink}" stroke-width="0.6" """)
            .Add($"""stroke-linejoin="round" opacity="{opacity:0.##}"/>""");
        return Add(name, ink, "■", outline, Draw, opacity);
    }

    /// <summary>Shades spans of the horizontal axis. Each is at least a pixel wide.</summary>
    public Chart Bands(string? name, string ink, IEnumerable<(double From, double To)> spans, double opacity = 0.18)
    {
        void Draw(Markup svg, List<(double X, double Y)> ends)
        {
            var path = new Markup();
            foreach (var (from, to) in ends.Chunk(2).Select(pair => (RoundX(pair[0].X), RoundX(pair[1].X))).Distinct())
            {
                path.Add($"M{from} {Top}H{Math.Max(to, from + 1)}V{Height - Bottom}H{from}Z");
            }

            svg.Add($"""<path d="{path}" fill="{ink}" fill-opacity="{opacity:0.##}"/>""");
        }

        var points = spans.SelectMany(span => new[] { (span.From, double.NaN), (span.To, double.NaN) });
        return Add(name, ink, "■", points, Draw, LegendOpacity(opacity));
    }

    /// <summary>Rectangles, such as bars or the bursts of one lane. Each is at least a pixel wide.</summary>
    public Chart Boxes(string? name, string ink, IEnumerable<(double From, double To, double Low, double High)> boxes, double opacity = 1)
    {
        void Draw(Markup svg, List<(double X, double Y)> corners)
        {
            var path = new Markup();
            foreach (var (from, to, low, high) in corners.Chunk(2).Select(c => (RoundX(c[0].X), RoundX(c[1].X), c[0].Y, c[1].Y)).Distinct())
            {
                path.Add($"M{from} {Y(high)}H{Math.Max(to, from + 1)}V{Y(low)}H{from}Z");
            }

            svg.Add($"""<path d="{path}" fill="{ink}" fill-opacity="{opacity:0.##}"/>""");
        }

        var points = boxes.SelectMany(box => new[] { (box.From, box.Low), (box.To, box.High) });
        return Add(name, ink, "■", points, Draw, LegendOpacity(opacity));
    }

    /// <summary>A thin line up the plot at each of these values of the horizontal axis that lies on it.</summary>
    public Chart Moments(string? name, string ink, IEnumerable<double> values) =>
        Add(name, ink, "│", values.Where(IsOnAxis).Select(value => (value, double.NaN)), (svg, all) =>
        {
            var path = new Markup();
            foreach (var at in all.Select(point => Math.Round(X(point.X))).Distinct())
            {
                path.Add($"M{at} {Top}V{Height - Bottom}");
            }

            svg.Add($"""<path d="{path}" stroke="{ink}" stroke-width="0.9" stroke-opacity="0.8"/>""");
        });

    /// <summary>Small words along the top of the plot. One that would run into the last is left out.</summary>
    public Chart Captions(IEnumerable<(double X, string Text)> captions)
    {
        const double LetterWidth = 5.5;
        var all = captions.Where(caption => IsOnAxis(caption.X)).ToList();
        return Add(null, Ink.Slate, "", all.Select(caption => (caption.X, double.NaN)), (svg, _) =>
        {
            double free = 0;
            foreach (var (at, text) in all)
            {
                var width = LetterWidth * text.Length;
                if (X(at) >= free && X(at) + width < Width)
                {
                    svg.Add($"""<text x="{X(at) + 2}" y="{Top + 8}" font-size="9">{text}</text>""");
                    free = X(at) + 4 + width;
                }
            }
        });
    }

    /// <summary>A dashed line across the plot at a value of the vertical axis.</summary>
    public Chart Level(string? name, string ink, double value) => Add(name, ink, "┄", [(double.NaN, value)], (svg, _) =>
        svg.Add($"""<path d="M{Left} {Y(value)}H{Width - Right}" stroke="{ink}" stroke-dasharray="5 3"/>"""));

    /// <summary>A dashed line up the plot at a value of the horizontal axis.</summary>
    public Chart Moment(string? name, string ink, double value) => Add(name, ink, "┆", [(value, double.NaN)], (svg, _) =>
        svg.Add($"""<path d="M{X(value)} {Top}V{Height - Bottom}" stroke="{ink}" stroke-width="1.5" stroke-dasharray="5 3"/>"""));

    /// <summary>Its text is a whole .svg file too.</summary>
    public Markup ToSvg()
    {
        _x = x.Range(_layers.SelectMany(layer => layer.Points.Select(point => point.X)));
        _y = y.Range(_layers.SelectMany(layer => layer.Points.Select(point => point.Y)));
        var name = title.Length > 0 ? title : $"{y.Label} against {x.Label}";
        var svg = new Markup()
            .Add($"""<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {Width} {Height}" role="img" aria-label="{name}" """)
            .Add($"""font-family="system-ui, sans-serif" font-size="11" fill="{Ink.Slate}">""")
            .Add($"""<rect width="{Width}" height="{Height}" fill="#fff"/>""")
            .Add($"""<text x="{Left}" y="16" font-size="12" font-weight="600">{title}</text>""");
        DrawAxes(svg);
        _layers.ForEach(layer => layer.Draw(svg, layer.Points));
        svg.Add($"""<text x="{Width - Right}" y="16" text-anchor="end">""");
        foreach (var layer in _layers.Where(layer => layer.Name is not null).DistinctBy(layer => layer.Name))
        {
            svg.Add($"""<tspan dx="12" fill="{layer.Ink}" fill-opacity="{layer.Opacity:0.##}" font-weight="700">{layer.Key}</tspan>""");
            svg.Add($" {layer.Name}");
        }

        return svg.Add($"</text></svg>");
    }

    private static bool IsFinite((double X, double Y) point) => double.IsFinite(point.X + point.Y);

    /// <summary>A legend's key is small, so it is drawn darker than the area that it stands for.</summary>
    private static double LegendOpacity(double opacity) => Math.Min(1, 2 * opacity);

    private bool IsOnAxis(double value) => !(value < x.Minimum || value > x.Maximum);

    /// <summary>To a tenth of a pixel, so that shapes that would look the same are drawn once.</summary>
    private double RoundX(double value) => Math.Round(X(value), 1);

    private Chart Add(
        string? name,
        string ink,
        string key,
        IEnumerable<(double X, double Y)> points,
        Action<Markup, List<(double X, double Y)>> draw,
        double opacity = 1)
    {
        if (points.ToList() is { Count: > 0 } all)
        {
            _layers.Add(new Layer(name, ink, key, opacity, all, draw));
        }

        return this;
    }

    // What lies beyond an axis is drawn at its end.
    private double X(double value) => Left + ((Width - Left - Right) * Math.Clamp((value - _x.Low) / (_x.High - _x.Low), 0, 1));

    private double Y(double value) => Height - Bottom - ((Height - Top - Bottom) * Math.Clamp((value - _y.Low) / (_y.High - _y.Low), 0, 1));

    private Markup Path(List<(double X, double Y)> points, bool close)
    {
        var path = new Markup();
        var drawing = false;
        foreach (var point in points)
        {
            if (IsFinite(point))
            {
                path.Add($"{(drawing ? " " : "M")}{X(point.X)} {Y(point.Y)}");
            }
            else if (drawing && close)
            {
                path.Add($"Z");
            }

            drawing = IsFinite(point);
        }

        return path;
    }

    private void DrawAxes(Markup svg)
    {
        foreach (var (value, text) in y.Ticks(_y.Low, _y.High, Math.Max(2, (int)((Height - Top - Bottom) / 32))))
        {
            svg.Add($"""<path d="M{Left} {Y(value)}H{Width - Right}" stroke="{Ink.Grid}"/>""");
            var lines = text.Split('\n', StringSplitOptions.RemoveEmptyEntries);
            foreach (var (i, line) in lines.Index())
            {
                var baseline = Y(value) + 4 + (LineHeight * (i - ((lines.Length - 1) / 2.0)));
                svg.Add($"""<text x="{Left - 6}" y="{baseline}" text-anchor="end">{line}</text>""");
            }
        }

        foreach (var (value, text) in x.Ticks(_x.Low, _x.High, Math.Max(2, (int)(Width / 90))))
        {
            svg.Add($"""<path d="M{X(value)} {Height - Bottom}v4" stroke="{Ink.Grey}"/>""");
            svg.Add($"""<text x="{X(value)}" y="{Height - Bottom + 16}" text-anchor="middle">{text}</text>""");
        }

        svg.Add($"""<path d="M{Left} {Top}V{Height - Bottom}H{Width - Right}" fill="none" stroke="{Ink.Grey}"/>""");
        svg.Add($"""<text x="{(Left + Width - Right) / 2}" y="{Height - 6}" text-anchor="middle">{x.Label}</text>""");
        svg.Add($"""<text transform="translate(12 {(Top + Height - Bottom) / 2}) rotate(-90)" text-anchor="middle">{y.Label}</text>""");
    }

    private sealed record Layer(
        string? Name,
        string Ink,
        string Key,
        double Opacity,
        List<(double X, double Y)> Points,
        Action<Markup, List<(double X, double Y)>> Draw);
}
