using FunctionalCG.Cli.Tables;

namespace FunctionalCG.Cli.InputOutput;

/// <summary>Matches columns, and lists of values, to a block's sectors by all their names, such as region and sector.</summary>
internal static class SectorOrder
{
    private const int Unknown = -1;

    /// <summary>The block with its columns in the order of its rows.</summary>
    public static Block Align(Block block, Choices choices)
    {
        var (sheet, tops) = (block.Sheet, SectorLabels.Above(block).Where(line => !line.Any(cell => cell.IsNumeric)).ToList());
        var order = Match(block.Size, [.. SectorLabels.Beside(block)], tops);
        var shifts = order.Index().Where(column => column.Item != Unknown).Select(column => column.Item - column.Index).ToList();
        if (shifts.TrueForAll(shift => shift == 0))
            return block;
        if (shifts.Distinct().ToList() is [1 or -1])
            throw sheet.Fault($"the names beside {block.Range} and those above it are out of step by one.");

        // One name that is spelled in two ways has only one place left.
        if (Enumerable.Range(0, block.Size).Except(order).ToList() is [var left] && order.Contains(Unknown))
            order[Array.IndexOf(order, Unknown)] = left;
        var columns = Sorted(block.Columns, order, odd => sheet.Fault($"the columns of {block.Range} are in another order than "
            + $"its rows, and column {CellRange.ColumnName(block.Columns[odd])} has no row of its own. Check its name."));
        choices.Note(sheet.Place, $"the columns of {block.Range} are in another order than its rows, and were matched by name.");
        return block with { Columns = columns };
    }

    /// <summary>Values in the sectors' order, given the lines of labels along them.</summary>
    public static T[] Arrange<T>(T[] values, List<Cell[]> labels, Block block, string place, Choices choices)
    {
        List<Cell[]> own = [.. SectorLabels.Beside(block), .. SectorLabels.Above(block)];
        var order = Match(block.Size, own, labels);
        var isInPlace = order.Index().All(line => line.Item == line.Index || line.Item == Unknown);
        if (labels.Count == 0 || (isInPlace && !order.Contains(Unknown)))
            return values;

        // Where names repeat from region to region, those that are in place prove nothing about the rest.
        if (choices.Note(place, "not all its names are the table's, so the numbers were taken in the table's order.",
            when: isInPlace && (own is [] || !(HasRegions(own) || HasRegions(labels)))))
            return values;

        string Name(int line) => Cell.Quote(string.Join(' ', labels.Select(names => SectorLabels.Filled(names)[line].Text)));
        values = Sorted(values, order, odd => new($"{place}: {Name(odd)} is {(order[odd] < 0 ? "no sector" : "listed twice")}. "
            + "Use the table's names, or leave the names out and keep the table's order."));
        choices.Note(place, "its lines are in another order than the table's sectors, and were matched by name.");
        return values;
    }

    private static bool HasRegions(List<Cell[]> lines) => lines.Count > 1 && lines.Select(SectorLabels.Filled).Any(line =>
        line.All(cell => cell.IsText) && line.DistinctBy(Label.Key).Count() is > 1 and var names && 2 * names <= line.Length);

    /// <summary>For each item, the one sector that bears all of its names that any sector bears.</summary>
    private static int[] Match(int size, List<Cell[]> sectors, List<Cell[]> items)
    {
        var bearers = Keys(size, sectors).SelectMany((keys, sector) => Joined(keys).Select(key => (key, sector)))
            .GroupBy(pair => pair.key, pair => pair.sector).ToDictionary(same => same.Key, same => same.ToHashSet());
        return [.. Keys(size, items).Select((keys, place) =>
        {
            var sets = Joined(keys).Where(bearers.ContainsKey).OrderBy(key => (bearers[key].Count, key.All(char.IsDigit)))
                .Select(key => bearers[key]).ToList();
            bool Fits(int sector) => sets.TrueForAll(set => set.Contains(sector));
            return sets.Count == 0 ? Unknown : sets[0].Count == 1 ? sets[0].First()
                : Fits(place) && Array.TrueForAll(keys, bearers.ContainsKey) ? place
                : sets[0].Where(Fits).Take(2).ToList() is [var only] ? only : Unknown;
        })];
    }

    private static IEnumerable<string[]> Keys(int size, List<Cell[]> lines)
    {
        var filled = lines.ConvertAll(SectorLabels.Filled);
        return Enumerable.Range(0, size).Select(i => filled.Select(line => Label.Key(line[i])).Where(key => key != "").ToArray());
    }

    // North and Farms may be written as North_Farms elsewhere.
    private static IEnumerable<string> Joined(string[] keys) =>
        keys.Concat(keys.Zip(keys.Skip(1)).SelectMany(pair => new[] { pair.First + pair.Second, pair.Second + pair.First }));

    private static T[] Sorted<T>(T[] items, int[] order, Func<int, InputException> misfit)
    {
        var seen = new HashSet<int> { Unknown };
        return Array.FindIndex(order, sector => !seen.Add(sector)) is >= 0 and var odd ? throw misfit(odd)
            : [.. order.Zip(items).OrderBy(pair => pair.First).Select(pair => pair.Second)];
    }
}
