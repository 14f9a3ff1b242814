using System.Diagnostics;

namespace FunctionalCG.Cli;

/// <summary>
/// One line on standard error that is redrawn in place and erased at the end. Off a terminal, it shows nothing.
/// </summary>
internal sealed class ProgressDisplay : IDisposable
{
    private const int BarWidth = 20;

    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(0.1);

    private readonly bool onTerminal = !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb";
    private readonly Lock gate = new();
    private Timer? ticker;
    private TimeSpan lastDrawn;
    private int lastLength;
    private double lowest = double.PositiveInfinity;

    /// <summary>Shows a phase of the work.</summary>
    public void Show(string text)
    {
        lock (gate)
        {
            ticker?.Dispose();
            ticker = null;
            Draw(text);
        }
    }

    /// <summary>Shows a phase that reports nothing itself, with its running time, until something else is shown.</summary>
    public void Tick(string text)
    {
        Show(text);
        if (!onTerminal)
            return;

        var clock = Stopwatch.StartNew();
        ticker = new(_ => Redraw(), null, Interval, Interval);

        void Redraw()
        {
            lock (gate)
            {
                if (ticker is not null)
                    Draw($"{text}, {clock.Elapsed.TotalSeconds:F1} s");
            }
        }
    }

    /// <summary>
    /// Shows a step, a few times a second. The bar counts the digits that the residual has gained, of those asked for.
    /// </summary>
    public void Show(Progress progress, double? tolerance)
    {
        lowest = Math.Min(lowest, progress.RelativeResidual);
        if (!onTerminal || progress.Elapsed - lastDrawn < Interval)
            return;

        lastDrawn = progress.Elapsed;
        var done = Math.Log(lowest) / Math.Log(Math.Clamp(tolerance ?? 1e-8, 1e-16, 0.1));
        var bar = new string('#', Math.Clamp((int)(done * BarWidth), 0, BarWidth)).PadRight(BarWidth, '.');
        var seconds = progress.Elapsed.TotalSeconds;
        Show($"[{bar}] step {progress.Iteration:N0}, residual {progress.RelativeResidual:0.0e+00}, {seconds:F1} s");
    }

    /// <summary>Prints a message that stays.</summary>
    public void Note(string message)
    {
        Show("");
        Console.Error.WriteLine(message);
    }

    public void Dispose() => Show("");

    private void Draw(string text)
    {
        if (!onTerminal)
            return;

        // A line that wraps cannot be redrawn.
        var room = Console.WindowWidth > 0 ? Console.WindowWidth - 1 : 79;
        var line = string.Concat(text.Where(character => !char.IsControl(character)).Take(room));
        Console.Error.Write($"\r{line.PadRight(Math.Min(lastLength, room))}\r");
        lastLength = line.Length;
    }
}
