namespace FunctionalCG;

/// <summary>
/// How the processes that share one run come to the same decision about what each sees for itself: its clock, its token,
/// its predicates.
/// </summary>
internal abstract class Agreement
{
    /// <summary>Gives this process's value of a numbered flag, and tells whether any process is known to have set it.</summary>
    public abstract bool Any(int flag, bool isSet);
}
