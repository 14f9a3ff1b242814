using System.Globalization;
using System.Xml.Linq;

namespace FunctionalCG.CSharp.Tests.Diagnostics;

/// <summary>Each picture is read back as XML, and its marks are compared with the numbers that they stand for.</summary>
public sealed class PictureTests
{
    private static readonly LinearSystem<double> Small =
        LinearSystem.Of(DenseMat.Of(new[,] { { 3.0, 2 }, { 2, 6 } }), [2.0, -8]) with { InitialGuess = [-2, -2] };

    private static readonly LinearSystem<double> Grid = LinearSystem.Of(ModelProblem.Poisson(6, 5), Vec.Ones(30));

    [Fact]
    public void Each_residual_is_drawn_at_its_step_and_its_logarithm()
    {
        var states = SteepestDescent.Iterate(Grid).Until(Stop.After(20));
        var line = Lines(Picture.Convergence(states)).Single();
        double[] heights = [.. states.Select(state => Math.Log10(state.RelativeResidual))];

        Assert.Equal(21, line.Length);
        for (int k = 0; k <= 20; k++)
        {
            Assert.Equal(k / 20.0, (line[k].X - line[0].X) / (line[20].X - line[0].X), 1e-3);
            Assert.Equal(
                (heights[k] - heights[0]) / (heights[20] - heights[0]), (line[k].Y - line[0].Y) / (line[20].Y - line[0].Y), 1e-3);
        }
    }

    [Fact]
    public void A_run_its_history_and_its_result_give_one_line()
    {
        var states = ConjugateGradient.Iterate(Grid).Until(Stop.RelativeResidual(1e-6));
        var (kept, bare) = (states.WithHistory().Run(), states.Run());
        Assert.Equal(Lines(Picture.Convergence(states)), Lines(Picture.Convergence(kept.History)));
        Assert.Equal(Lines(Picture.Convergence(states)), Lines(Picture.Convergence(states.ToList())));
        Assert.Equal(Picture.Convergence(kept).ToSvg(), Picture.Convergence(bare).ToSvg());

        var (bound, line) = (Lines(Picture.Convergence(bare))[0], Lines(Picture.Convergence(bare))[1]);
        Assert.True(bound[0].Y < line[0].Y && bound[^1].Y < line[^1].Y, "The bound lies above.");
    }

    [Fact]
    public void A_result_without_a_history_is_repeated_step_for_step()
    {
        var floating = Grid.A - SparseMat.Diagonal(Grid.A * Vec.Ones(30));
        LinearResult<double>[] results =
        [
            ConjugateGradient.Solve(Grid.Fix([0, 7], [1, 2])),
            ConjugateGradient.Solve(LinearSystem.Of(floating, Vec.Generate(30, i => i - 14.5)).WithNullSpace(Vec.Ones(30))),
            ConjugateGradient.Prepare(Grid.A).Solve(Grid.B),
            Minres.Solve(Grid.A, Grid.B),
            BiCGStab.Solve(Grid.A, Grid.B),
        ];
        Assert.All(results, result => Assert.DoesNotContain("repeated", Picture.Convergence(result).ToSvg()));
        Assert.All(results, result => Assert.Equal(result.Iterations + 1, Lines(Picture.Convergence(result))[^1].Length));

        var restarted = ConjugateGradient.Iterate(Grid).Until(Stop.RelativeResidual(1e-17) | Stop.After(60)).Run();
        Assert.Contains("repeated", Picture.Convergence(restarted).ToSvg());
    }

    [Fact]
    public void A_sequence_that_may_never_end_is_cut_off_and_says_so()
    {
        var halving = FunctionalCG.Iteration.Unfold(1.0, x => 0.99 * x, x => new Progress { GradientNorm = x });
        Assert.Contains("cut off", Picture.Convergence(halving).ToSvg());
        Assert.Contains("step 1500:", Picture.Convergence(halving.Until(Stop.After(1500))).ToSvg());
        Assert.Contains("conjugate gradients: 2 steps", Picture.Path(ConjugateGradient.Iterate(Small)).ToSvg());

        var exact = LinearSystem.Of(SparseMat.Diagonal<Rational>([1, 3, 7]), [1, 2, 4]);
        Assert.Contains("cut off", Picture.Convergence(SteepestDescent.Iterate(exact)).ToSvg());
    }

    [Fact]
    public void Contours_are_level_and_the_axes_have_one_scale()
    {
        var states = SteepestDescent.Iterate(Small).Until(Stop.After(3));
        var (lines, points) = (Lines(Picture.Path(states)), states.Select(state => state.X).ToArray());
        var path = lines[^1];
        double scale = (path[1].X - path[0].X) / (points[1][0] - points[0][0]);
        Vec<double> Point((double X, double Y) pixel) => points[0] + Vec.Of(pixel.X - path[0].X, path[0].Y - pixel.Y) / scale;

        Assert.All(path.Zip(points), pair => Assert.InRange((Point(pair.First) - pair.Second).Norm(), 0, 0.005));
        Assert.InRange(lines.Length - 1, 12, 40);
        foreach (var contour in lines[..^1])
        {
            double[] errors =
                [.. contour.Select(pixel => Point(pixel) - Vec.Of(2, -2)).Select(e => Math.Sqrt(e.Dot(Small.A * e)))];
            Assert.InRange(errors.Max() - errors.Min(), 0, 0.01);
        }
    }

    [Fact]
    public void Any_method_on_two_variables_has_a_path_and_contours()
    {
        var barrier = Objective.Of((ReadOnlySpan<double> x) => x[0] - Math.Log(x[0]) + x[1] * x[1]);
        var fit = LeastSquaresProblem.Of(DenseMat.Of(new[,] { { 1f, 0 }, { 1, 1 }, { 1, 2 } }), [1f, 2, 2]);
        var own = FunctionalCG.Iteration.Unfold(Vec.Of(1, 2), x => x / 2, x => new Progress { GradientNorm = x.Norm() })
            .Until(Stop.After(4));
        Picture[] pictures =
        [
            Picture.Path(Bfgs.Iterate(barrier, [3, 4])),
            Picture.Path(LeastSquares.Iterate(fit)),
            Picture.Path((x, y) => x * y, ("own", own)),
        ];
        Assert.All(pictures, picture => Assert.InRange(Lines(picture).Length, 12, 60));
    }

    [Theory]
    [InlineData(0, 1)]
    [InlineData(1.5, 1)]
    [InlineData(1.5, 1e-200)]
    public void A_small_matrix_shows_all_its_eigenvalues_even_repeated_or_negative(double shift, double scale)
    {
        double[] line = [.. Enumerable.Range(1, 5).Select(k => 2 - 2 * Math.Cos(k * Math.PI / 6))];
        var expected = (from x in line from y in line select x + y - shift).Order();
        var shown = Tips(Picture.Spectrum(scale * (ModelProblem.Poisson(5, 5) - shift * SparseMat.Identity(25))));
        Assert.Equal(
            expected,
            shown.Select(tip => double.Parse(tip, CultureInfo.InvariantCulture) / scale),
            (x, y) => Math.Abs(x - y) < 1e-5);
    }

    [Fact]
    public void A_large_matrix_shows_the_ends_of_its_spectrum()
    {
        var tips = Tips(Picture.Spectrum(SparseMat.Diagonal(Vec.Generate(3000, i => i == 0 ? -7 : i == 1 ? 9 : Math.Sin(i)))));
        Assert.Equal((200, "-7", "9"), (tips.Length, tips[0], tips[^1]));
    }

    [Fact]
    public void A_pattern_has_a_square_for_each_entry_and_a_large_one_stays_small()
    {
        var a = SparseMat.FromTriplets(4, 4, [(0, 3, 1.0), (1, 0, 1.0)]);
        string strokes = Elements(Picture.Pattern(a), "path")
            .Single(path => path.Attribute("stroke-opacity") is not null).Attribute("d")!.Value;
        Assert.Equal(["M444.5,76H563.5", "M84.5,196H203.5"], strokes.Split(' ', StringSplitOptions.RemoveEmptyEntries));
        Assert.InRange(Picture.Pattern(ModelProblem.Poisson(40, 40, 40)).ToSvg().Length, 1_000, 50_000);
    }

    [Fact]
    public void Names_stay_text()
    {
        const string Name = "</text><script>alert(\"{0} & 'x'\")</script> 数据😀";
        var run = (Name, ConjugateGradient.Iterate(Small));
        var picture = Picture.Stack(Picture.Convergence(run), Picture.Path(run).WithTitle("\u0001\ud800")).WithTitle(Name, Name);

        Assert.Equal(3, Elements(picture, "text").Count(text => text.Value == Name));
        Assert.Contains(Elements(picture, "text"), text => text.Value == "\uFFFD\uFFFD");
        Assert.DoesNotContain("<script", picture.ToHtml());
    }

    [Fact]
    public void Degenerate_input_gives_finite_coordinates_in_any_culture()
    {
        var (before, empty) = (CultureInfo.CurrentCulture, SparseMat.Identity(0));
        var solved = ConjugateGradient.Iterate(Small with { InitialGuess = [2, -2] });
        var diverging = FunctionalCG.Iteration.Unfold(
            Vec.Of(1, 1), x => -1e30 * x, x => new Progress { ResidualNorm = x.Norm() });
        Picture All() => Picture.Stack(
            Picture.Convergence(solved), Picture.Path(solved), Picture.Convergence(diverging), Picture.Path(diverging),
            Picture.Convergence(ConjugateGradient.Iterate(Small with { B = [0, 0] })), Picture.Spectrum(solved.Run()),
            Picture.Pattern(empty), Picture.Spectrum(empty), Picture.Spectrum(0 * Small.A),
            Picture.Spectrum(SparseMat.Identity(3)));

        string svg = All().ToSvg();
        Assert.DoesNotMatch("NaN|Infinity", svg);
        try
        {
            CultureInfo.CurrentCulture = new("") { NumberFormat = { NumberDecimalSeparator = ",", NegativeSign = "~" } };
            Assert.Equal(svg, All().ToSvg());
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    [Fact]
    public void What_cannot_be_drawn_is_refused_with_the_reason()
    {
        static string Refusal(Action draw) => Assert.Throws<ArgumentException>(draw).Message;
        Assert.Contains("there are 30", Refusal(() => Picture.Path(ConjugateGradient.Iterate(Grid))));
        Assert.Contains("WithHistory", Refusal(() => Picture.Convergence(ConjugateGradient.Solve(Grid).History)));
        Assert.Contains("entry (1,2)", Refusal(() => Picture.Spectrum(DenseMat.Of(new[,] { { 1.0, 2 }, { 3, 4 } }))));
        Assert.Contains(".svg or .html", Refusal(() => Picture.Pattern(SparseMat.Identity(1)).Save("a.png")));
    }

    [Fact]
    public void A_notebook_finds_a_formatter_by_the_names_of_its_convention()
    {
        static object Call(object target, string member, params object[] arguments) =>
            target.GetType().GetMethod(member)!.Invoke(target, arguments)!;

        var attribute = typeof(Picture).GetCustomAttributes(true)
            .Single(each => each.GetType().Name == "TypeFormatterSourceAttribute");
        var source = Activator.CreateInstance((Type)Call(attribute, "get_FormatterSourceType"))!;
        var formatter = ((IEnumerable<object>)Call(source, "CreateTypeFormatters")).Single();
        var (picture, writer) = (Picture.Spectrum(Small.A), new StringWriter());

        Assert.Equal(("text/html", true), (Call(formatter, "get_MimeType"), Call(formatter, "Format", picture, writer)));
        Assert.Contains(picture.ToSvg(), writer.ToString());
    }

    private static IEnumerable<XElement> Elements(Picture picture, string name) =>
        XDocument.Parse(picture.ToSvg()).Descendants(XName.Get(name, "http://www.w3.org/2000/svg"));

    private static string[] Tips(Picture picture) => [.. Elements(picture, "title").Select(title => title.Value)];

    private static (double X, double Y)[][] Lines(Picture picture) =>
    [
        .. Elements(picture, "polyline").Select(line => line.Attribute("points")!.Value.Split(' ', ',')
            .Select(number => double.Parse(number, CultureInfo.InvariantCulture))
                .Chunk(2).Select(xy => (xy[0], xy[1])).ToArray()),
    ];
}
