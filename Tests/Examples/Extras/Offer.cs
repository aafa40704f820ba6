using AndroidActors.Actors.App;
using Shopping;

namespace Extras;

public sealed class Offer : Activity
{
    protected override Task<string> OnDrawAsync() => Task.FromResult($"{new Item("tea", 2)}");
}
