namespace AndroidActors.Messages.SystemServices;

/// <summary>Published by the power manager when the device goes to sleep or wakes up. The screen is on at boot.</summary>
internal sealed record ScreenChanged(bool On);
