namespace FunctionalCG;

/// <summary>One step: to = from + α·d. After a failed search, that is the lowest point that it saw, and α may be zero.</summary>
internal readonly record struct Move(Point From, SearchDirection Direction, double Alpha, Point To)
{
    /// <summary>Whether the step meets the search's conditions.</summary>
    public bool Succeeded { get; init; }

    /// <summary>Whether f is a parabola along it, as far as its two ends can tell.</summary>
    public bool IsParabolic { get; init; }

    /// <summary>Why the run can go no further, if the step went beyond all bounds.</summary>
    public Ending? Ending { get; init; }
}
