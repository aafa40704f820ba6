namespace AndroidActors.Messages.Tracing;

/// <summary>What an actor was handling when it sent a message.</summary>
/// <param name="Action">The action behind it; 0 if that is known only once the nodes' records are put together.</param>
/// <param name="Event">The message that it was handling; 0 for the first message of an action.</param>
/// <param name="Time">When that began, in ticks. What it causes is dated later, whatever another node's clock says.</param>
/// <param name="Lane">The actor.</param>
internal sealed record Cause(long Action, long Event, long Time, string Lane);

/// <summary>A message on its way to another node, while a trace is on. The receiving mailbox unwraps it.</summary>
internal sealed record Caused(Cause Cause, object Message);
