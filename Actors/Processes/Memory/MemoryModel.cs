using System.Globalization;
using Akka.Configuration;
using AndroidActors.Messages.Processes;

namespace AndroidActors.Actors.Processes.Memory;

/// <summary>Android's memory factor, with its values.</summary>
internal enum MemoryFactor { Normal, Moderate, Low, Critical }

/// <summary>A device's memory as sums of stated sizes, in KiB. Nothing here measures the host.</summary>
internal sealed class MemoryModel(Config memory)
{
    private const int MaxOwnSizes = 10_000;

    private readonly Dictionary<string, long> _ownSizes = [];

    public long Total { get; } = Read(memory, "total");

    /// <summary>The kernel, the daemons and system_server.</summary>
    public long Reserved { get; } = Read(memory, "system");

    public long PerProcess { get; } = Read(memory, "process");

    public long PerUi { get; } = Read(memory, "ui");

    /// <summary>Below so much free memory, processes from this oom_adj up are killed. The lowest oom_adj comes first.</summary>
    public ImmutableArray<(int Adj, long Free)> KillLevels { get; } =
    [
        .. memory.GetConfig("min-free").AsEnumerable()
            .Select(level =>
                (int.Parse(level.Key["adj-".Length..], CultureInfo.InvariantCulture), Read(memory, $"min-free.{level.Key}")))
            .Order(),
    ];

    /// <summary>The worst factor comes first.</summary>
    public ImmutableArray<(MemoryFactor Factor, long Free)> TrimLevels { get; } =
    [
        (MemoryFactor.Critical, Read(memory, "trim-below.critical")), (MemoryFactor.Low, Read(memory, "trim-below.low")),
        (MemoryFactor.Moderate, Read(memory, "trim-below.moderate")),
    ];

    /// <summary>What the <c>memory</c> command holds.</summary>
    public long Pressure { get; set; }

    public long Apps { get; private set; }

    /// <summary>Below 0 while more is wanted than there is.</summary>
    public long Free => Total - Reserved - Apps - Pressure;

    public MemoryFactor Factor => TrimLevels.FirstOrDefault(level => Free < level.Free).Factor;

    /// <summary>Android's form, as in <c>1,024K</c>.</summary>
    public static string Text(long size) => size.ToString("N0", CultureInfo.InvariantCulture) + "K";

    /// <summary>With null, the process has the standard size again.</summary>
    public void SetOwnSize(string process, long? size)
    {
        if (size is null)
            _ownSizes.Remove(process);
        else if (_ownSizes.Count < MaxOwnSizes || _ownSizes.ContainsKey(process))
            _ownSizes[process] = size.Value;
        else
            throw new InvalidOperationException($"{MaxOwnSizes} processes already have a size of their own");
    }

    /// <summary>Brings a process's share up to date.</summary>
    public void Weigh(ProcessEntry entry)
    {
        var size = !ProcessList.IsLive(entry) || entry.Process is null || entry.Key == ProcessKey.System ? 0
            : _ownSizes.GetValueOrDefault(entry.Key.Name, PerProcess + (entry.HasShownUi ? PerUi : 0));
        (Apps, entry.Size) = (Apps + size - entry.Size, size);
    }

    private static long Read(Config memory, string key) => memory.GetByteSize(key)!.Value / 1024;
}
