using AndroidActors.Messages.Binder;

namespace AndroidActors.Messages.Content;

/// <summary>What an activity that was started for a result gives back.</summary>
/// <param name="RequestCode">The code that the caller started it with.</param>
/// <param name="ResultCode"><see cref="Ok"/>, <see cref="Canceled"/>, or a code of the app's own.</param>
/// <param name="Data">Further values, if it set any.</param>
public sealed record ActivityResult(int RequestCode, int ResultCode, Intent? Data = null) : IParcelable
{
    /// <summary>The activity did what it was asked.</summary>
    public const int Ok = -1;

    /// <summary>The activity set no result, or could not be started for one.</summary>
    public const int Canceled = 0;

    int IParcelable.ParcelSize => 8 + ParcelValue.SizeOf(Data);
}
