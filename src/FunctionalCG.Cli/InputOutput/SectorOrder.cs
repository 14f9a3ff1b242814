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
        if (FirstMisfit(order) is >= 0 and var odd)
        {
            throw sheet.Fault($"the columns of {block.Range} are in another order than its rows, and the names above column "
                + $"{CellRange.ColumnName(block.Columns[odd])} belong to no row of its own. Spell each sector in one way.");
        }

        choices.Note(sheet.Place, $"the columns of {block.Range} are in another order than its rows, and were matched by name.");
        return block with { Columns = Sorted(block.Columns, order) };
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
        if (isInPlace && (own.Count == 0 || !(HasRegions(own) || HasRegions(labels))))
        {
            choices.Note(place, "not all its names are the table's, so the numbers were taken in the table's order.");
            return values;
        }

        if (FirstMisfit(order) is >= 0 and var odd)
        {
            var name = Cell.Quote(string.Join(' ', labels.Select(line => SectorLabels.Filled(line)[odd].Text)));
            throw new InputException($"{place}: {name} {(order[odd] == Unknown ? "is no sector of the table" : "is listed twice")}. "
                + "Use the table's names, or leave the names out and keep the table's order.");
        }

        choices.Note(place, "its lines are in another order than the table's sectors, and were matched by name.");
        return Sorted(values, order);
    }

    private static bool HasRegions(List<Cell[]> lines) => lines.Count > 1
        && lines.Exists(line => line.All(cell => cell.IsText) && line.DistinctBy(Label.Key).Count() is > 1 and var names && 2 * names <= line.Length);

    /// <summary>For each item, the one sector that bears all of its names that any sector bears.</summary>
    private static int[] Match(int size, List<Cell[]> sectors, List<Cell[]> items)
    {
        var bearers = Keys(size, sectors).SelectMany((keys, sector) => Joined(keys).Select(key => (key, sector)))
            .GroupBy(pair => pair.key, pair => pair.sector).ToDictionary(same => same.Key, same => same.ToHashSet());
        return [.. Keys(size, items).Select((keys, place) =>
        {
            var sets = Joined(keys).Where(bearers.ContainsKey).Select(key => bearers[key]).OrderBy(set => set.Count).ToList();
            bool Fits(int sector) => sets.TrueForAll(set => set.Contains(sector));
            return sets.Count == 0 ? Unknown
                : Fits(place) && Array.TrueForAll(keys, bearers.ContainsKey) ? place
                : sets[0].Where(Fits).Take(2).ToList() is [var only] ? only
                : Unknown;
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

    private static int FirstMisfit(int[] order)
    {
        var seen = new HashSet<int> { Unknown };
        return Array.FindIndex(order, sector => !seen.Add(sector));
    }

    private static T[] Sorted<T>(T[] items, int[] order) => [.. items.Index().OrderBy(item => order[item.Index]).Select(item => item.Item)];
}
