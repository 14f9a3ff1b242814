#if !NET9_0_OR_GREATER
namespace System.Runtime.CompilerServices;

/// <summary>Missing from .NET 8. The compiler knows it by its name.</summary>
[AttributeUsage(AttributeTargets.Method | AttributeTargets.Constructor | AttributeTargets.Property, Inherited = false)]
internal sealed class OverloadResolutionPriorityAttribute(int priority) : Attribute
{
    public int Priority => priority;
}
#endif
