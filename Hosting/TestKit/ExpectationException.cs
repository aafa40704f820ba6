namespace AndroidActors.Hosting.TestKit;

/// <summary>An expectation did not hold, or an action could not be done. The message goes on with the device's report.</summary>
public class ExpectationException : Exception
{
    internal ExpectationException(string summary, string details) : base($"{summary}\n\n{details}".TrimEnd()) =>
        Summary = summary;

    /// <summary>The message without the report.</summary>
    internal string Summary { get; }
}

/// <summary>A scenario goes differently when the apps are killed and restored after one of its steps.</summary>
public sealed class LostStateException : ExpectationException
{
    internal LostStateException(int step, string summary, string details) : base(summary, details) => Step = step;

    /// <summary>The first such step, counted from 1.</summary>
    public int Step { get; }
}
