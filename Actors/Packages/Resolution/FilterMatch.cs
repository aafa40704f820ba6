namespace AndroidActors.Actors.Packages.Resolution;

/// <summary>The tests of a filter, in the order in which Android makes them.</summary>
internal enum FilterTest { Action, Scheme, SchemeSpecificPart, Host, Port, Path, Type, Category }

/// <summary>How an intent fares against one filter.</summary>
/// <param name="Value">Android's match value, higher for a more specific match; negative (its NO_MATCH_ code) for a miss.</param>
/// <param name="Failed">The first test that failed, or null.</param>
internal readonly record struct FilterMatch(int Value, FilterTest? Failed)
{
    public const int Empty = 0x100000;
    public const int Scheme = 0x200000;
    public const int Host = 0x300000;
    public const int Port = 0x400000;
    public const int Path = 0x500000;
    public const int SchemeSpecificPart = 0x580000;
    public const int Type = 0x600000;
    public const int CategoryMask = 0xfff0000;

    private const int NormalAdjustment = 0x8000;

    public bool IsMatch => Failed is null;

    public static FilterMatch Of(int category) => new(category + NormalAdjustment, null);

    public static FilterMatch Miss(FilterTest test) =>
        new(test switch { FilterTest.Type => -1, FilterTest.Action => -3, FilterTest.Category => -4, _ => -2 }, test);
}
