using AndroidActors.Actors.App;

namespace Extras;

[Replaces("org.example.mail/.LoginActivity")]
public sealed class FakeLogin : Activity
{
    protected override Task<string> OnDrawAsync() => Task.FromResult("Signed in");
}
