namespace FunctionalCG.Benchmarks;

/// <summary>
/// The seconds of a phase of the multigrid solve: work + exchanges · (neighbours · α + halo · τ) + global · ⌈log₂ ranks⌉ · λ.
/// </summary>
/// <param name="Message">α, the cost of having a neighbour.</param>
/// <param name="Value">τ, the cost of a value in the halo.</param>
/// <param name="AllReduce">λ, the cost of a global operation between two ranks.</param>
internal sealed record CostModel(double Message, double Value, double AllReduce)
{
    // Inside a grid a cube touches this many others, and a coarse level's stencil reaches them all.
    private const int Neighbours = 26, Faces = 6;

    // An aggregate of a 3D grid has at least this many rows, so each such factor in the size adds a level at most.
    private const int Coarsening = 8;

    /// <summary>α and τ minimise the relative errors of the halos' times.</summary>
    public static CostModel Fit(Latencies measured)
    {
        var terms = measured.Halos.Index().SelectMany(
            row => new[] { (row.Index, 0, 1 / row.Item.Seconds), (row.Index, 1, row.Item.Values / row.Item.Seconds) });
        var count = measured.Halos.Length;
        var line = LeastSquares.Solve(SparseMat.FromTriplets(count, 2, terms), Vec.Ones(count)).X;
        return new(line[0], line[1], measured.AllReduce);
    }

    /// <summary>The levels on so many ranks, each with the cube that one of the two had.</summary>
    public static int Levels(Profile onTwo, int ranks) => onTwo.Levels + (int)Math.Ceiling(Math.Log(ranks / 2.0, Coarsening));

    /// <summary>The seconds for the rank's own work, for the exchanges and for the global operations.</summary>
    public double[] Terms(Profile onTwo, Phase phase, int ranks)
    {
        var deeper = (double)Levels(onTwo, ranks) / onTwo.Levels;
        return
        [
            phase.Seconds,
            phase.Exchanges * (deeper * Neighbours * Message + Faces * onTwo.Side * onTwo.Side * Value),
            phase.Global * deeper * Math.Ceiling(Math.Log2(ranks)) * AllReduce,
        ];
    }
}
