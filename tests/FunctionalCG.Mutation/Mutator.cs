using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using static Microsoft.CodeAnalysis.CSharp.SyntaxFactory;

namespace FunctionalCG.Mutation;

/// <summary>One small change to the engine. Its name survives edits elsewhere in the file.</summary>
internal sealed record Mutant(int Number, int Line, string Name);

/// <summary>Puts every mutant of a file into it, each behind a switch. The wording of messages is left alone.</summary>
internal sealed partial class Mutator(List<Mutant> mutants, HashSet<int> illTyped) : CSharpSyntaxRewriter
{
    public const string Mark = "mutant";

    private static readonly Dictionary<string, string[]> Swaps = new()
    {
        ["+"] = ["-"],
        ["-"] = ["+"],
        ["*"] = ["/"],
        ["/"] = ["*"],
        ["%"] = ["*"],
        ["|"] = ["&"],
        ["&"] = ["|"],
        ["<"] = ["<=", ">="],
        ["<="] = ["<", ">"],
        [">"] = [">=", "<="],
        [">="] = [">", "<"],
        ["=="] = ["!="],
        ["!="] = ["=="],
        ["&&"] = ["||"],
        ["||"] = ["&&"],
        ["true"] = ["false"],
        ["false"] = ["true"],
        ["T.Zero"] = ["T.One"],
        ["T.One"] = ["T.Zero"],
        ["Math.Min"] = ["Math.Max"],
        ["Math.Max"] = ["Math.Min"],
    };

    public override SyntaxNode? Visit(SyntaxNode? node)
    {
        if (node is null or PatternSyntax or InterpolatedStringExpressionSyntax or AttributeSyntax or ParameterSyntax)
            return node;
        if (node is FieldDeclarationSyntax field && field.Modifiers.Any(SyntaxKind.ConstKeyword)) return node;
        if (node is LocalDeclarationStatementSyntax { IsConst: true }) return node;
        var result = base.Visit(node);
        if (node is ExpressionStatementSyntax && !Declares(node) && !SetsOutParameter(node))
            return Switch(node, "removed", result, on => Block(IfStatement(ParseExpression($"!{on}"), (StatementSyntax)result)));
        if (node is not ExpressionSyntax expression || node.Parent is ExpressionStatementSyntax) return result;

        foreach (string change in Declares(node) ? [] : Changes(expression))
            result = Switch(node, change, result, on => Choice(on, change, (ExpressionSyntax)result));

        // This form keeps the variables that a pattern declares, unless they are for when it fails.
        if (Declares(node) && $"{node}".Contains("is not", StringComparison.Ordinal)) return result;
        bool guards = node.Parent is IfStatementSyntax || (node.Parent as ConditionalExpressionSyntax)?.Condition == node;
        return guards ? Switch(node, "false", result, on => Unless(on, (ExpressionSyntax)result)) : result;
    }

    // A static value is worked out at each use, or its mutants would be switched on too late.
    public override SyntaxNode? VisitFieldDeclaration(FieldDeclarationSyntax node)
    {
        var field = (FieldDeclarationSyntax)base.VisitFieldDeclaration(node)!;
        if (!node.Modifiers.Any(SyntaxKind.StaticKeyword)) return field;
        var variable = field.Declaration.Variables.Single();
        return PropertyDeclaration(field.Declaration.Type, variable.Identifier)
            .WithModifiers([.. field.Modifiers.Where(modifier => !modifier.IsKind(SyntaxKind.ReadOnlyKeyword))])
            .WithExpressionBody(ArrowExpressionClause(variable.Initializer!.Value))
            .WithSemicolonToken(field.SemicolonToken);
    }

    public override SyntaxNode? VisitPropertyDeclaration(PropertyDeclarationSyntax node)
    {
        var property = (PropertyDeclarationSyntax)base.VisitPropertyDeclaration(node)!;
        return node.Modifiers.Any(SyntaxKind.StaticKeyword) && property.Initializer is { } initial
            ? property.WithAccessorList(null).WithInitializer(null).WithExpressionBody(ArrowExpressionClause(initial.Value))
            : property;
    }

    private static IEnumerable<string> Changes(ExpressionSyntax node) => node switch
    {
        BinaryExpressionSyntax { OperatorToken.Text: "??" } both => [$"{both.Left} ?? default", $"{both.Right}"],
        BinaryExpressionSyntax both => Swapped(both.OperatorToken.Text).Select(other => $"({both.Left}) {other} ({both.Right})"),
        PrefixUnaryExpressionSyntax { OperatorToken.Text: "!" or "-" } unary => [$"{unary.Operand}"],
        IsPatternExpressionSyntax => [$"!({node})"],
        InvocationExpressionSyntax call => Swapped($"{call.Expression}").Select(other => $"{other}{call.ArgumentList}"),
        _ => node.Parent is InvocationExpressionSyntax ? [] : Swapped($"{node}"),
    };

    private static string[] Swapped(string text) => Swaps.GetValueOrDefault(text, []);

    private static bool Declares(SyntaxNode node) => node.DescendantNodes().OfType<SingleVariableDesignationSyntax>().Any();

    private static bool SetsOutParameter(SyntaxNode node) =>
        node is ExpressionStatementSyntax { Expression: AssignmentExpressionSyntax assignment }
        && node.Ancestors().OfType<MethodDeclarationSyntax>().SelectMany(method => method.ParameterList.Parameters)
            .Where(parameter => parameter.Modifiers.Any(SyntaxKind.OutKeyword))
            .Any(parameter => parameter.Identifier.Text == $"{assignment.Left}");

    private static ParenthesizedExpressionSyntax Choice(string on, string change, ExpressionSyntax usual) =>
        ParenthesizedExpression(
            ConditionalExpression(ParseExpression(on), ParseExpression($"({change})"), ParenthesizedExpression(usual)));

    private static BinaryExpressionSyntax Unless(string on, ExpressionSyntax usual) =>
        BinaryExpression(SyntaxKind.LogicalAndExpression, ParenthesizedExpression(usual), ParseExpression($"!{on}"));

    private SyntaxNode Switch(SyntaxNode original, string change, SyntaxNode usual, Func<string, SyntaxNode> switched)
    {
        var place = original.GetLocation().GetLineSpan();
        string name = Spaces().Replace($"{Path.GetFileName(place.Path)}: {original} → {change}", " ");
        while (mutants.Exists(earlier => earlier.Name == name)) name += "′";
        int number = mutants.Count;
        mutants.Add(new(number, place.StartLinePosition.Line + 1, name));
        return illTyped.Contains(number)
            ? usual
            : switched($"Switches.IsOn({number})").WithAdditionalAnnotations(new SyntaxAnnotation(Mark, $"{number}"));
    }

    [GeneratedRegex(@"\s+")]
    private static partial Regex Spaces();
}
