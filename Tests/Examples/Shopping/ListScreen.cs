using AndroidActors.Actors.App;
using AndroidActors.Messages.Content;

[assembly: AndroidPackage("com.example.shopping")]

namespace Shopping;

[Activity(MainLauncher = true)]
public sealed class ListScreen : Activity
{
    private SharedPreferences _saved = null!;

    protected override async Task OnCreateAsync(Bundle? savedState) => _saved = await GetSharedPreferencesAsync("list");

    protected override Task OnTextInputAsync(string text) =>
        _saved.Edit().PutInt(text, _saved.GetInt(text) + 1).CommitAsync();

    protected override async Task<bool> OnClickAsync(string target)
    {
        if (target == "checkout")
            await StartActivityAsync(IntentFor<Checkout>());
        return target == "checkout";
    }

    protected override Task<string> OnDrawAsync() =>
        Task.FromResult(string.Join(", ", _saved.Keys.Select(name => $"{_saved.GetInt(name)} {name}")));
}
