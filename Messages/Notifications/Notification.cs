using AndroidActors.Messages.Binder;
using AndroidActors.Messages.PendingIntents;

namespace AndroidActors.Messages.Notifications;

/// <summary>A message that SystemUI shows for an app, even after the app's process has died.</summary>
/// <param name="Title">Its first line.</param>
/// <param name="Text">Its second line.</param>
public sealed record Notification(string Title, string Text = "") : IParcelable
{
    /// <summary>Sent when the user taps it. An activity may then come to the front.</summary>
    public PendingIntent? ContentIntent { get; init; }

    /// <summary>Sent when the user swipes it away.</summary>
    public PendingIntent? DeleteIntent { get; init; }

    /// <summary>A tap that sends <see cref="ContentIntent"/> also removes it.</summary>
    public bool AutoCancel { get; init; }

    /// <summary>The user cannot swipe it away.</summary>
    public bool Ongoing { get; init; }

    int IParcelable.ParcelSize => 56 + ParcelValue.SizeOf(Title) + ParcelValue.SizeOf(Text);
}
