namespace FunctionalCG;

/// <summary>The parts of a minimisation that can be chosen. Null leaves a part to the method.</summary>
public sealed record NonlinearOptions
{
    /// <summary>For <see cref="NonlinearCG"/>: run this classical rule exactly, in place of BFGS.</summary>
    public BetaRule? Beta { get; init; }

    /// <summary>For <see cref="NonlinearCG"/>: when to set β = 0. Without a <see cref="Beta"/>, that is Hager-Zhang's.</summary>
    public RestartRule? Restart { get; init; }

    /// <summary>The line search.</summary>
    public LineSearch? Search { get; init; }

    /// <summary>The symmetric positive definite operator g ↦ M⁻¹g, where M is roughly the Hessian.</summary>
    public LinearOperator<double>? Preconditioner { get; init; }

    /// <summary>Each variable's typical size, which is the preconditioner M⁻¹ = diag(scale²). Give this or that.</summary>
    public Vec<double>? Scale
    {
        get;
        init
        {
            int bad = value is null ? -1 : Array.FindIndex(value.Items, size => size is not (> 1e-150 and < 1e150));
            field = bad < 0 ? value : throw new ArgumentException(
                Invariant($"A scale must lie between 1e-150 and 1e150, but row {bad + 1} (index {bad}) holds {value![bad]}."),
                nameof(Scale));
        }
    }

    /// <summary>The parts that were chosen.</summary>
    public override string ToString()
    {
        (string Name, object? Part)[] parts =
            [("β", Beta), ("restarts", Restart), ("search", Search), ("preconditioner", Preconditioner), ("scale", Scale)];
        var chosen = parts.Where(each => each.Part is not null).Select(each => $"{each.Name}: {each.Part}");
        return string.Join("; ", chosen.DefaultIfEmpty("the method's own choices"));
    }

    /// <summary>The preconditioner that these options give for a problem of this size.</summary>
    internal static Metric MetricOf(NonlinearOptions? options, int size)
    {
        var (m, scale) = (options?.Preconditioner, options?.Scale);
        string? fault = m is not null && scale is not null ? "Give a preconditioner or a scale, not both."
            : m is not null && (m.Rows != size || m.Columns != size)
                ? $"The preconditioner is {m.Rows} × {m.Columns}, but x0 has {size} entries."
            : scale is not null && scale.Length != size ? $"The scale has {scale.Length} entries, but x0 has {size}."
            : null;
        if (fault is not null) throw new ArgumentException(fault, nameof(options));
        return new(m, scale is null ? null : Vec.Generate(size, i => scale[i] * scale[i]));
    }

    /// <summary>Throws if the options name a β rule or restarts, which this method would ignore.</summary>
    internal static void RequireNoRules(NonlinearOptions? options, string method)
    {
        if (options is not (null or { Beta: null, Restart: null }))
            throw new ArgumentException($"Beta and Restart belong to NonlinearCG, not to {method}.", nameof(options));
    }
}
