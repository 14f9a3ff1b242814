using System.Text;
using FunctionalCG.Cli.Tables;

namespace FunctionalCG.Cli.InputOutput;

/// <summary>What the user said about where the table is. Whatever is null is looked for.</summary>
internal sealed record TableRequest(string Path, CellRange? Range, CellRange? TotalOutput, Choices Choices);

/// <summary>An input-output table read from a file: flows with total outputs, or coefficients.</summary>
internal sealed class InputOutputTable
{
    private readonly Workbook workbook;
    private readonly Choices choices;
    private readonly NumberReader reader;

    public InputOutputTable(TableRequest request)
    {
        using var file = new InputFile(request.Path);
        (workbook, choices) = (new(file), request.Choices);
        var name = choices.Sheets.TryDequeue(out var given) ? request.Range?.Sheet ?? given : request.Range?.Sheet;
        var sheet = name is not null ? workbook.Named(name) : request.Range is null ? null : workbook.Choose(choices, fewestRows: 2);
        try
        {
            Block = SectorOrder.Align(request.Range is { } range ? GivenBlock.In(sheet!, range) : Find(sheet), choices);
            reader = new(Block.Sheet, Block.Range, choices);
            reader.RefuseRaggedRows(Block.Rows);
            Cells = Array.ConvertAll(Block.Rows, row => reader.Read(row, Block.Columns));
        }
        catch (InputException error) when (request.Range is not null
            && BlockFinder.In(sheet!) is [{ Doubt: null } found] && found.Range != request.Range with { Sheet = null })
        {
            throw new InputException($"{error.Message} The sectors seem to be in {found.Range}.", error);
        }

        Sectors = SectorLabels.Names(Block);
        if (Block.Sheet.IsLegacyText && !Sectors.All(sector => Ascii.IsValid(sector)))
            choices.Note(workbook.Path, "read it as Windows-1252. If the names look wrong, save it as UTF-8.");

        var outputs = request.TotalOutput ?? (request.Range is null ? FindOutputs() : null);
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
        if (File.Exists(source) || CellRange.TryParse(source) is not { } range)
        {
            return NumberFile.Columns(source, new(Block.Size, 1), choices,
                table => SectorOrder.Arrange(table.Values, table.Labels, Block, table.Place, choices))[0].ToArray();
        }

        if (range.Width == 1 || range.Height == 1)
            return [.. ReadLine(range, "the demand").Select(cell => cell.Value)];

        choices.Note(Block.Sheet.Place, $"took the sum of the {range.Width} columns of {range} as the demand.");
        var columns = range.Columns.Select(c => ReadLine(range with { Left = c, Right = c }, "the demand")).ToList();
        return [.. Enumerable.Range(0, Block.Size).Select(i => columns.Sum(column => column[i].Value))];
    }

    /// <summary>The options that read a block. A sector that may belong to it does, if the total outputs include it.</summary>
    private static IEnumerable<(string Options, string Meaning)> Readings(Block block)
    {
        var isSquare = block.Size == block.Columns.Length;
        var blocks = new[] { block.Larger, block }.OfType<Block>()
            .Select(each => (Block: each, Outputs: isSquare && each.LooksLikeFlows ? OutputFinder.For(each).Sure : null)).ToList();
        if (blocks is [{ Outputs: { } line }, _])
        {
            var added = block.Larger!.Rows[0] < block.Rows[0] ? line.Range.Cells.First() : line.Range.Cells.Last();
            blocks.RemoveAt(block.Sheet.Guess(added.Row, added.Column) > 0 ? 1 : 0);
        }

        return blocks.Select(each => (
            each.Block.Options + (each.Outputs is null ? "" : $" --total-output {each.Outputs.Range}"),
            isSquare ? $"{each.Block.Size} sectors{(block.Doubt is null ? "" : $"; {block.Doubt}")}" : block.Doubt!));
    }

    /// <summary>Formulas that were never calculated hide totals and names, so they are the likely cause of a failed search.</summary>
    private static InputException? Uncalculated(Sheet sheet) => sheet.Rows.Index()
        .Where(row => row.Item.Count(CellKind.Uncalculated) > 0)
        .Select(row => sheet.NotANumber(row.Index, row.Item.Kinds.IndexOf(CellKind.Uncalculated))).FirstOrDefault();

    private Block Find(Sheet? sheet)
    {
        // Only the descriptions of the others are kept, so that a workbook of many large sheets is never all in memory.
        var (found, first, cause) = (new List<(bool Square, (string, string)[] Readings)>(), default(Block), default(InputException));
        var blocks = (sheet is null ? workbook.Sheets : [sheet]).Select(BlockFinder.In);
        foreach (var (block, isAlone) in blocks.SelectMany(all => all, (all, each) => (each, all.Count == 1 && workbook.Names.Count <= 1)))
        {
            if (isAlone && block.Doubt is null)
                return block;
            var square = block.Size == block.Columns.Length && (block.Size > 1 || workbook.Names.Count <= 1);
            (first, cause) = (first ?? (square ? block : null), cause ?? Uncalculated(block.Sheet));
            found.Add((square, [.. Readings(block)]));
        }

        var (squares, place) = (found.FindAll(candidate => candidate.Square), sheet?.Place ?? workbook.Path);
        var finding = squares.Count > 0 ? "it is not clear where the table is." : "it holds no square block of numbers.";
        return squares.Count == 1 && first!.Doubt is null ? first : throw cause ?? (found.Count == 0
            ? new InputException($"{place}: it holds no numbers.")
            : Choices.Doubt(place, finding + (sheet is null && workbook.Names.Count > 1 ? " " + workbook.Contents : ""),
                [.. (squares.Count > 0 ? squares : found).SelectMany(candidate => candidate.Readings)]));
    }

    private CellRange? FindOutputs() => OutputFinder.For(Block) switch
    {
        ({ } sure, _) when Block.LooksLikeFlows => sure.Range,
        ({ } sure, _) when OutputFinder.CouldDivide(Block, sure) => throw Choices.Doubt(
            Block.Sheet.Place, $"{Block.Range} may hold coefficients, or flows whose total outputs are {sure}.",
            (Block.Options, "coefficients"), ($"{Block.Options} --total-output {sure.Range}", "flows")),
        _ when !Block.LooksLikeFlows => null,
        _ when Uncalculated(Block.Sheet) is { } cause => throw cause,
        (_, []) => null,
        (_, var lines) => throw Choices.Doubt(
            Block.Sheet.Place, $"{Block.Range} seems to hold flows, and it is not clear where the total outputs are.",
            [.. lines.Select(line => ($"--total-output {line.Range}", line.Name))]),
    };

    private double[] ReadOutputs(CellRange range)
    {
        var outputs = ReadLine(range, "the total outputs");
        foreach (var (j, (value, address)) in outputs.Index())
        {
            if (value < 0 || (value == 0 && Array.Exists(Cells, row => row[j] != 0)))
            {
                throw Block.Sheet.Fault($"cell {address} gives {Cell.Quote(Sectors[j])} a total output of {value}, "
                    + (value < 0 ? "which is negative." : $"yet column {CellRange.ColumnName(Block.Columns[j])} shows inputs."));
            }
        }

        return [.. outputs.Select(cell => cell.Value)];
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

        var linesUp = across ? (range.Left, range.Right) == (block.Left, block.Right) : (range.Top, range.Bottom) == (block.Top, block.Bottom);
        var line = across
            ? new Block(sheet, [range.Top], linesUp ? Block.Columns : [.. range.Columns])
            : new Block(sheet, linesUp ? Block.Rows : [.. range.Rows], [range.Left]);
        var cells = line.Rows.SelectMany(_ => line.Columns, (row, column) => (Row: row, Column: column)).ToArray();
        if (cells.Length != Block.Size)
            throw sheet.Fault($"{range} has {cells.Length} cells, and {what} must have one for each of {Block.Size} sectors.");
        if (cells.All(cell => sheet[cell.Row, cell.Column].IsBlank))
            throw sheet.Fault($"{range} is empty, and should hold {what}.");
        if (own && cells.Any(cell => block.Contains(new(cell.Row, cell.Column, cell.Row, cell.Column))))
            throw sheet.Fault($"{range} should hold {what}, but lies within the sectors' own cells, {block}.");

        var shift = Math.Abs(across ? range.Left - block.Left : range.Top - block.Top);
        var labels = (across ? SectorLabels.Above(line) : SectorLabels.Beside(line)).Where(each => each.Any(cell => cell.IsText));
        if (!own || shift >= Block.Size)
            cells = SectorOrder.Arrange(cells, [.. labels], Block, $"{sheet.Place}, {range}", choices);
        else if (shift > 0)
            choices.Note(sheet.Place, $"{range} does not line up with the sectors in {block}. Check that it holds {what}.");

        var numbers = own ? reader : new(sheet, range, choices);
        return Array.ConvertAll(cells, cell => (numbers.Read(cell.Row, cell.Column), CellRange.Address(cell.Row, cell.Column)));
    }
}
