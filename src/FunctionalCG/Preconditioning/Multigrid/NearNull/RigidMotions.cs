using FunctionalCG.Kernels;

namespace FunctionalCG.Preconditioning;

/// <summary>The rigid-body modes of nodes with known coordinates.</summary>
internal sealed class RigidMotions : NearNullSpace
{
    private readonly double[] points;

    public RigidMotions(int count, int axes, Func<int, int, double> coordinates)
    {
        if (axes is not (2 or 3))
        {
            string hint = count is 2 or 3 ? " Transpose them." : "";
            throw new ArgumentException(
                $"The coordinates need a row for each node and 2 or 3 columns, but are {count} × {axes}.{hint}",
                nameof(coordinates));
        }

        (Count, Axes, points) = (count, axes, new double[checked(count * axes)]);
        for (int i = 0, k = 0; i < count; i++)
        {
            for (int axis = 0; axis < axes; axis++, k++)
            {
                if (!double.IsFinite(points[k] = coordinates(i, axis)))
                    throw new ArgumentException(
                        Invariant($"Coordinate {axis + 1} of node {i + 1} is {points[k]}, which is not finite."),
                        nameof(coordinates));
            }
        }
    }

    public int Count { get; }

    public int Axes { get; }

    public override string ToString() => "rigid-body modes";

    internal override Nodes NodesOf<T>(Csr<T> a, Nodes? found)
    {
        int rows = a.Rows;
        if (found?.Count == Count && AxesFor(found.Size) > 0) return found;
        if (rows == 0 && Count == 0) return Nodes.Adjacent(Axes, 0);
        if (Count > 0 && rows % Count == 0 && AxesFor(rows / Count) > 0) return Nodes.Adjacent(rows / Count, Count);
        found = NodeFinder.Find(a, Count);
        if (found?.Count == Count && AxesFor(found.Size) > 0) return found;
        string pattern =
            found is null ? "" : Invariant($" Its pattern shows {found.Count:N0} nodes of up to {found.Size} unknowns.");
        throw Misfit(
            Invariant($"The coordinates are of {Count:N0} nodes, each with {(Axes == 2 ? "2 or 3" : "3 or 6")} unknowns, ")
                + Invariant($"but the matrix has {rows:N0} rows.{pattern} Give a row for each node that has an unknown."));
    }

    internal override Modes Modes(BlockPattern pattern)
    {
        int axes = AxesFor(pattern.Nodes.Size);
        var coordinate = Centred(pattern.Nodes.Size, Range, axes);
        return Preconditioning.Modes.RigidBody(pattern, axes, (node, axis) => coordinate(pattern.NodeAt(node), axis));
    }

    internal override RowModes Rows(RowShare share)
    {
        // Processes that all have the same nodes have the whole mesh.
        var each = share.OfAll((Count, Sum: points.Select((x, k) => x * Probe.Entry(k)).Sum(), Rows: share.Count));
        bool isWhole = each.All(other => (other.Count, other.Sum) == (each[0].Count, each[0].Sum));
        long nodes = isWhole ? Count : each.Sum(other => (long)other.Count), first = isWhole ? share.First : 0;
        int size = nodes > 0 && share.Total % nodes == 0 ? (int)Math.Min(share.Total / nodes, int.MaxValue) : 0;
        int axes = share.OfAll(Count == 0 ? 0 : AxesFor(size)).Max();
        if (axes == 0 || (!isWhole && each.Any(other => other.Rows != other.Count * size)))
        {
            throw Misfit(
                Invariant($"The coordinates are of {nodes:N0} nodes, but the matrix has {share.Total:N0} rows. A distributed ")
                    + "matrix needs whole nodes, and on each rank the coordinates of all nodes or of exactly its own.");
        }

        var coordinate = Centred(size, axis => share.OfAll(Range(axis)).Aggregate(Union), axes);
        return RowModes.Generate(size, axes == 2 ? 3 : 6, share.Count, (i, row) =>
            Preconditioning.Modes.RigidRow(axes, coordinate, (int)((first + i) / size), (int)((first + i) % size), row));
    }

    // Rotations about a far origin would hardly differ from translations. Where nodes have angles, lengths keep their unit.
    private Func<int, int, double> Centred(int unknowns, Func<int, (double Low, double High)> range, int axes)
    {
        var (centre, radius) = (new double[axes], 0.0);
        for (int axis = 0; axis < axes; axis++)
        {
            var (low, high) = range(axis);
            (centre[axis], radius) = (low / 2 + high / 2, Math.Max(radius, high / 2 - low / 2));
        }

        double unit = unknowns > axes || radius == 0 ? 1 : radius;
        return (node, axis) => (points[node * Axes + axis] - centre[axis]) / unit;
    }

    // The dimension in which nodes of this size move, or 0. Meshers give plane meshes a third coordinate, which is constant.
    private int AxesFor(int unknowns) => (Axes, unknowns) switch
    {
        (2, 2 or 3) => 2,
        (3, 3 or 6) => 3,
        (3, 2) when Range(2) is var (low, high) && low == high => 2,
        _ => 0,
    };

    private static (double, double) Union((double Low, double High) one, (double Low, double High) other) =>
        (Math.Min(one.Low, other.Low), Math.Max(one.High, other.High));

    private (double Low, double High) Range(int axis)
    {
        var (low, high) = (double.MaxValue, double.MinValue);
        for (int k = axis; k < points.Length; k += Axes) (low, high) = (Math.Min(low, points[k]), Math.Max(high, points[k]));
        return (low, high);
    }
}
