namespace AndroidActors.Tests.Cluster;

/// <summary>Tests that start several real processes. They run alone, since those need the machine's cores.</summary>
[CollectionDefinition(Name, DisableParallelization = true)]
public sealed class ClusterTests
{
    public const string Name = "Cluster";
}
