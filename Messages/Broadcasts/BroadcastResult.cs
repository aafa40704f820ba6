using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Content;

namespace AndroidActors.Messages.Broadcasts;

/// <summary>What an ordered broadcast carries from one receiver to the next, and at last to its sender.</summary>
/// <param name="Code">A number; by custom -1 for OK and 0 for cancelled.</param>
/// <param name="Data">A text.</param>
/// <param name="Extras">Further values.</param>
public sealed record BroadcastResult(int Code, string? Data = null, Bundle? Extras = null) : IParcelable
{
    int IParcelable.ParcelSize => 4 + ParcelValue.SizeOf(Data) + ParcelValue.SizeOf(Extras);

    /// <summary>As <c>am broadcast</c> prints it.</summary>
    public override string ToString() =>
        $"result={Code}{(Data is null ? "" : $", data=\"{Data}\"")}{(Extras is null ? "" : $", extras: {Extras}")}";
}
