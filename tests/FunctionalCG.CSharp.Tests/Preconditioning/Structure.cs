namespace FunctionalCG.CSharp.Tests.Preconditioning;

/// <summary>A stiffness matrix on a box of nodes, with their coordinates. It floats until it is held.</summary>
internal sealed record Structure(SparseMat<double> A, double[][] Points, int[] NodeOf, int[] ComponentOf)
{
    public NearNullSpace Modes => NearNullSpace.RigidBody(Points);

    /// <summary>
    /// Multilinear elements of an isotropic solid, in the plane or in space. Entries that cancel are not stored.
    /// </summary>
    public static Structure Bricks(params int[] cells)
    {
        int d = cells.Length, corners = 1 << d;
        double Integral(int a, int b, int i, int j) => Enumerable.Range(0, d).Aggregate(1.0, (product, k) =>
        {
            int p = 2 * (a >> k & 1) - 1, q = 2 * (b >> k & 1) - 1;
            return product * (k == i && k == j ? 6 * p * q : k == i ? 3 * p : k == j ? 3 * q : p == q ? 2 : 1);
        });
        var element = new double[corners * d, corners * d];
        for (int r = 0; r < corners * d; r++)
        {
            for (int c = 0; c < corners * d; c++)
            {
                var ((a, i), (b, j)) = (Math.DivRem(r, d), Math.DivRem(c, d));
                double shear = i == j ? Enumerable.Range(0, d).Sum(k => Integral(a, b, k, k)) : 0;
                element[r, c] = 3 * Integral(a, b, i, j) + 2 * (Integral(a, b, j, i) + shear);
            }
        }

        var (points, boxes) = Box(cells);
        return Assemble(points, d, boxes.Select(nodes => (nodes, element)));
    }

    /// <summary>Bars along the edges and diagonals of an uneven box.</summary>
    public static Structure Truss(params int[] cells) => Lattice(cells, cells.Length, along =>
        [[.. along.Select(e => -e), .. along]]);

    /// <summary>Beams on the same lattice, whose nodes also turn: three unknowns in the plane, and six in space.</summary>
    public static Structure Frame(params int[] cells) => Lattice(cells, cells.Length == 2 ? 3 : 6, e =>
    {
        double[][] arms = e.Length == 2 ? [[e[1]], [-e[0]]] : [[0, -e[2], e[1]], [e[2], 0, -e[0]], [-e[1], e[0], 0]];
        static IEnumerable<double> Unit(int length, int k, double value) =>
            Enumerable.Range(0, length).Select(i => i == k ? value : 0);
        int d = e.Length, angles = arms[0].Length;
        var shear = arms.Select((arm, k) => Unit(d, k, -2).Concat(arm).Concat(Unit(d, k, 2)).Concat(arm).ToArray());
        var bending = Enumerable.Range(d, angles).Select(k => Unit(d + angles, k, -1).Concat(Unit(d + angles, k, 1)).ToArray());
        return [.. shear, .. bending];
    });

    /// <summary>Without the unknowns, given as a point and a component, that are held.</summary>
    public Structure Held(Func<double[], int, bool> isHeld) =>
        Take([.. Enumerable.Range(0, A.Rows).Where(i => !isHeld(Points[NodeOf[i]], ComponentOf[i]))]);

    public Structure Clamped() => Held((point, _) => point[0] < 0.5);

    public Structure Shuffled()
    {
        int[] keys = [.. Enumerable.Range(0, Points.Length)];
        new Random(3).Shuffle(keys);
        return Take([.. Enumerable.Range(0, A.Rows).OrderBy(i => keys[NodeOf[i]])]);
    }

    public Structure ByComponent() => Take([.. Enumerable.Range(0, A.Rows).OrderBy(i => ComponentOf[i])]);

    private Structure Take(int[] rows)
    {
        var place = new int[A.Rows];
        for (int i = 0; i < rows.Length; i++) place[rows[i]] = i + 1;
        var entries = A.Triplets().Select(t => (Row: place[t.Row] - 1, Column: place[t.Column] - 1, t.Value));
        int[] nodes = [.. rows.Select(i => NodeOf[i]).Distinct()];
        var number = nodes.Index().ToDictionary(pair => pair.Item, pair => pair.Index);
        return new(
            SparseMat.FromTriplets(rows.Length, rows.Length, entries.Where(t => t.Row >= 0 && t.Column >= 0)),
            [.. nodes.Select(node => Points[node])],
            [.. rows.Select(i => number[NodeOf[i]])],
            [.. rows.Select(i => ComponentOf[i])]);
    }

    // The points, and the corners of each cell.
    private static (double[][] Points, int[][] Cells) Box(int[] cells)
    {
        int[] strides = [.. cells.Select((_, k) => cells[(k + 1)..].Aggregate(1, (product, side) => product * (side + 1)))];
        double[] Point(int i) => [.. cells.Select((side, k) => (double)(i / strides[k] % (side + 1)))];
        double[][] points = [.. Enumerable.Range(0, strides[0] * (cells[0] + 1)).Select(Point)];
        int[] offsets =
            [.. Enumerable.Range(0, 1 << cells.Length).Select(corner => strides.Where((_, k) => (corner >> k & 1) == 1).Sum())];
        var origins = Enumerable.Range(0, points.Length).Where(i => points[i].Zip(cells).All(pair => pair.First < pair.Second));
        return (points, [.. origins.Select(i => Array.ConvertAll(offsets, offset => i + offset))]);
    }

    // A member's energy is the sum of the squares of its strains, each a row of factors for the unknowns of its two ends.
    private static Structure Lattice(int[] cells, int size, Func<double[], double[][]> strains)
    {
        var ((points, boxes), random) = (Box(cells), new Random(5));
        points = [.. points.Select(point => Array.ConvertAll(point, x => x + 0.3 * (random.NextDouble() - 0.5)))];
        var pairs = from nodes in boxes
                    from a in Enumerable.Range(0, nodes.Length)
                    from b in Enumerable.Range(0, nodes.Length)
                    where a != b && (a & b) == a
                    select (From: nodes[a], To: nodes[b]);
        return Assemble(points, size, pairs.Distinct().Select(pair =>
        {
            var element = new double[2 * size, 2 * size];
            foreach (var strain in strains([.. points[pair.To].Zip(points[pair.From], (x, y) => x - y)]))
            {
                for (int k = 0; k < element.Length; k++)
                    element[k / strain.Length, k % strain.Length] += strain[k / strain.Length] * strain[k % strain.Length];
            }

            return (new[] { pair.From, pair.To }, element);
        }));
    }

    private static Structure Assemble(double[][] points, int size, IEnumerable<(int[] Nodes, double[,] Matrix)> elements)
    {
        var (n, entries) = (points.Length * size, new List<(int, int, double)>());
        foreach (var (nodes, matrix) in elements)
        {
            int[] unknowns = [.. nodes.SelectMany(node => Enumerable.Range(node * size, size))];
            for (int r = 0; r < unknowns.Length; r++)
            {
                for (int c = 0; c < unknowns.Length; c++) entries.Add((unknowns[r], unknowns[c], matrix[r, c]));
            }
        }

        var a = SparseMat.FromTriplets(n, n, SparseMat.FromTriplets(n, n, entries).Triplets().Where(t => t.Value != 0));
        return new(
            a, points, [.. Enumerable.Range(0, n).Select(i => i / size)], [.. Enumerable.Range(0, n).Select(i => i % size)]);
    }
}
