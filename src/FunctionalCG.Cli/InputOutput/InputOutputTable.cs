using System.Text;
using FunctionalCG.Cli.Tables;

namespace FunctionalCG.Cli.InputOutput;

/// <summary>An input-output table read from a file: flows with total outputs, or coefficients.</summary>
internal sealed class InputOutputTable
{
    private readonly Workbook workbook;
    private readonly Choices choices;
    private readonly NumberReader reader;

    /// <summary>Reads the table in the ranges given. Those that are null are looked for.</summary>
    public InputOutputTable(string path, CellRange? range, CellRange? outputs, Choices choices)
    {
        (workbook, this.choices) = (InputFile.Read(path, file => new Workbook(file)), choices);
        var name = choices.Sheets.TryDequeue(out var given) ? range?.Sheet ?? given : range?.Sheet;
        var sheet = name is not null ? workbook.Named(name) : range is null ? null : workbook.Choose(choices, fewestRows: 2);
        try
        {
            Block = SectorOrder.Align(range is null ? Find(sheet) : GivenBlock.In(sheet!, range), choices);
            reader = new(Block.Sheet, Block.Range, choices);
            reader.RefuseRaggedRows(Block.Rows);
            Cells = reader.Read(Block.Rows, Block.Columns);
        }
        catch (InputException error) when (range is not null
            && BlockFinder.In(sheet!) is [{ Doubt: null } found] && found.Range != range with { Sheet = null })
        {
            throw new InputException($"{error.Message} The sectors seem to be in {found.Range}.", error);
        }

        Sectors = SectorLabels.Names(Block);
        if (Block.Sheet.IsLegacyText && !Sectors.All(sector => Ascii.IsValid(sector)))
            choices.Note(path, "read it as Windows-1252. If the names look wrong, save it as UTF-8.");

        outputs ??= range is null ? FindOutputs() : null;
        Outputs = outputs is null ? null : ReadOutputs(outputs);
        var meaning = outputs is null ? "coefficients" : $"flows, and total outputs from {OutputFinder.Describe(Block, outputs)}";
        choices.Note(Block.Sheet.Place, $"took {Block.Range} ({Block.Size} × {Block.Size}) as {meaning}.");
    }

    public Block Block { get; }

    public string[] Sectors { get; }

    /// <summary>What each row's sector supplies to each column's.</summary>
    public double[][] Cells { get; }

    /// <summary>Each sector's total output; null if the cells are coefficients.</summary>
    public double[]? Outputs { get; }

    /// <summary>What to do if the cells were taken as coefficients and are flows.</summary>
    public string FlowsAdvice => "For flows, give each sector's total output with --total-output"
        + (OutputFinder.For(Block).Sure is { } line ? $", which seems to be {line}." : ".");

    /// <summary>The model, which takes over the cells.</summary>
    public LeontiefModel ToModel() => LeontiefModel.FromRows(Cells, Outputs);

    /// <summary>A final demand from a range of the workbook, whose columns are added up, or from a file.</summary>
    public double[] Demand(string source)
    {
        double[][] Arrange(NumberTable file) => SectorOrder.Arrange(file.Values, file.Labels, Block, source, choices);
        if (File.Exists(source) || CellRange.TryParse(source) is not { } range)
            return [.. NumberFile.Columns(source, new(Block.Size, 1), choices, Arrange)[0]];
        if (range.Width == 1 || range.Height == 1)
            return [.. ReadLine(range, "the demand").Select(cell => cell.Value)];

        choices.Note(Block.Sheet.Place, $"took the sum of the {range.Width} columns of {range} as the demand.");
        var columns = range.Columns.Select(c => ReadLine(range with { Left = c, Right = c }, "the demand")).ToList();
        return [.. Enumerable.Range(0, Block.Size).Select(i => columns.Sum(column => column[i].Value))];
    }

    /// <summary>
    /// The options that read a block, and none for a doubtful one, unless the doubt is about one more sector. That belongs to it
    /// if the total outputs include it.
    /// </summary>
    private static IEnumerable<(string Options, string Meaning)> Readings(Block block)
    {
        Block[] blocks = block.Larger is { } larger ? [larger, block] : block.Doubt is null ? [block] : [];
        blocks = Array.ConvertAll(blocks, each => SectorOrder.Align(each, new(Show: _ => { })));
        var lines = Array.ConvertAll(blocks, each => each.LooksLikeFlows ? OutputFinder.For(each).Sure?.Range : null);
        var readings = blocks.Zip(lines, (each, line) =>
            (each.Options + (line is null ? "" : $" --total-output {line}"), $"{each.Size} sectors"));
        return lines is not [{ } all, var own] ? readings
            : all.Cells.Except(own?.Cells ?? []).Any(at => block.Sheet.Guess(at.Row, at.Column) > 0) ? readings.Take(1)
            : readings.Skip(1);
    }

    private Block Find(Sheet? sheet)
    {
        // Only descriptions are kept of all but one, so that a workbook of many large sheets is never all in memory.
        var (readings, doubt, squares, first) = (new List<(string, string)>(), default(string), 0, default(Block));
        foreach (var block in (sheet is null ? workbook.Sheets : [sheet]).SelectMany(BlockFinder.In))
        {
            var isSquare = block.Size == block.Columns.Length && (block.Size > 1 || workbook.Names.Count <= 1);
            (first, doubt) = isSquare && ++squares == 1 ? (block, null) : (first, doubt);
            readings.AddRange(isSquare && squares > 1 ? Readings(block) : []);
            if (block.Doubt is not null && (isSquare || squares == 0))
                doubt ??= $" At {block.Range}{(block.Sheet.Name is { } name ? $" of {Cell.Quote(name)}" : "")}, {block.Doubt}.";
        }

        if (squares == 1 && first!.Doubt is null)
            return first;

        var (place, only) = (sheet?.Place ?? workbook.Path, sheet ?? (workbook.Names.Count > 1 ? null : workbook.Sheets.First()));
        var finding = $"it is not clear where the table is.{doubt}{(only is null ? workbook.Contents : "")}";
        readings.InsertRange(0, first is null ? [] : Readings(first));
        throw (only ?? first?.Sheet)?.Uncalculated() ?? (readings.Count > 0 ? Choices.Doubt(place, finding, [.. readings])
            : new($"{place}: {(doubt is null ? "it holds no numbers." : $"{finding} Give the sectors' cells with --range.")}"));
    }

    private CellRange? FindOutputs() => OutputFinder.For(Block) switch
    {
        ({ } sure, _) when Block.LooksLikeFlows => sure.Range,
        ({ } sure, _) when OutputFinder.CouldDivide(Block, sure) => throw Choices.Doubt(
            Block.Sheet.Place, $"{Block.Range} may hold coefficients, or flows whose total outputs are {sure}.",
            (Block.Options, "coefficients"), ($"{Block.Options} --total-output {sure.Range}", "flows")),
        _ when !Block.LooksLikeFlows => null,
        _ when Block.Sheet.Uncalculated() is { } cause => throw cause,
        (_, []) => null,
        (_, var lines) => throw Choices.Doubt(
            Block.Sheet.Place, $"{Block.Range} seems to hold flows, and it is not clear where the total outputs are.",
            [.. lines.Select(line => ($"--total-output {line.Range}", line.Name))]),
    };

    private double[] ReadOutputs(CellRange range)
    {
        var outputs = ReadLine(range, "the total outputs");
        var bad = outputs.Index().Where(j => j.Item.Value < 0 || (j.Item.Value == 0 && Cells.Any(row => row[j.Index] != 0)));
        return bad.Take(1).ToList() is not [var (sector, (value, address))] ? Array.ConvertAll(outputs, cell => cell.Value)
            : throw Block.Sheet.Fault($"cell {address} gives {Cell.Quote(Sectors[sector])} a total output of {value}, "
                + (value < 0 ? "which is negative." : $"yet column {CellRange.ColumnName(Block.Columns[sector])} shows inputs."));
    }

    /// <summary>
    /// One value for each sector, from a row or a column. One that lines up with the block follows its gaps and order, and one
    /// that lies apart follows its own names.
    /// </summary>
    private (double Value, string Address)[] ReadLine(CellRange range, string what)
    {
        var sheet = range.Sheet is { } name ? workbook.Named(name) : Block.Sheet;
        var (block, own, across) = (Block.Range, sheet.Name == Block.Sheet.Name, range.Height == 1);
        if (!across && range.Width > 1)
            throw sheet.Fault($"{what} must be one row or one column, which {range} is not.");

        var shift = Math.Abs(across ? range.Left - block.Left : range.Top - block.Top);
        var linesUp = shift == 0 && (across ? range.Right == block.Right : range.Bottom == block.Bottom);
        var line = new Block(
            sheet, linesUp && !across ? Block.Rows : [.. range.Rows], linesUp && across ? Block.Columns : [.. range.Columns]);
        var cells = line.Rows.SelectMany(_ => line.Columns, (row, column) => (Row: row, Column: column)).ToArray();
        if (cells.Length != Block.Size)
            throw sheet.Fault($"{range} has {cells.Length} cells, and {what} must have one for each of {Block.Size} sectors.");
        if (cells.All(cell => sheet[cell.Row, cell.Column].IsBlank))
            throw sheet.Fault($"{range} is empty, and should hold {what}.");
        if (own && block.Overlaps(range))
            throw sheet.Fault($"{range} should hold {what}, but lies within the sectors' own cells, {block}.");

        var labels = (across ? SectorLabels.Above(line) : SectorLabels.Beside(line)).Where(each => each.Any(cell => cell.IsText));
        if (!own || shift >= Block.Size)
            cells = SectorOrder.Arrange(cells, [.. labels], Block, $"{sheet.Place}, {range}", choices);
        else if (shift > 0)
            choices.Note(sheet.Place, $"{range} does not line up with the sectors in {block}. Check that it holds {what}.");

        var numbers = own ? reader : new(sheet, range, choices);
        return Array.ConvertAll(cells, cell => (numbers.Read(cell.Row, cell.Column), CellRange.Address(cell.Row, cell.Column)));
    }
}
