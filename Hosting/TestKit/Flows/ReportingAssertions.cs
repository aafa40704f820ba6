using System.Globalization;
using Akka.TestKit;

namespace AndroidActors.Hosting.TestKit.Flows;

/// <summary>What a probe asserts with, so that its failures carry the device's report too.</summary>
internal sealed class ReportingAssertions(TestDevice device) : Akka.TestKit.Xunit2.XunitAssertions, ITestKitAssertions
{
    // Akka's assertions are synchronous. The device has threads of its own, so this wait cannot starve it.
    void ITestKitAssertions.Fail(string format, params object[] args) => throw new ExpectationException(
        args.Length == 0 ? format : string.Format(CultureInfo.InvariantCulture, format, args),
        Task.Run(device.ReportAsync).GetAwaiter().GetResult());

    void ITestKitAssertions.AssertTrue(bool condition, string format, params object[] args) => Check(condition, format, args);

    void ITestKitAssertions.AssertFalse(bool condition, string format, params object[] args) => Check(!condition, format, args);

    private void Check(bool holds, string format, object[] args)
    {
        if (!holds)
            ((ITestKitAssertions)this).Fail(format, args);
    }
}
