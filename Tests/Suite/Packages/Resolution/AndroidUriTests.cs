using AndroidActors.Messages.Content;

namespace AndroidActors.Tests.Packages.Resolution;

public sealed class AndroidUriTests
{
    [Theory]
    [InlineData("HTTP://me@Ex.org:81/a/../b%20c?q=%26#f%21", "HTTP", "Ex.org", 81, "/a/../b c", "q=&", "f!")]
    [InlineData("app://", "app", "", -1, "", null, null)]
    [InlineData("app://host?x#y?z", "app", "host", -1, "", "x", "y?z")]
    [InlineData("app://host#y?z", "app", "host", -1, "", null, "y?z")]
    [InlineData("mailto:a@b?subject=x", "mailto", null, -1, null, "subject=x", null)]
    [InlineData("file:/sdcard/a", "file", null, -1, "/sdcard/a", null, null)]
    [InlineData("//host/a", null, "host", -1, "/a", null, null)]
    [InlineData("just words", null, null, -1, "just words", null, null)]
    [InlineData("http://[::1]:80/", "http", "[::1]", 80, "/", null, null)]
    [InlineData("http://[::1]/", "http", "[::1]", -1, "/", null, null)]
    [InlineData("http://a:b@c@host:/", "http", "host", -1, "/", null, null)]
    [InlineData("http://host:port/", "http", "host:port", -1, "/", null, null)]
    [InlineData("http://host:99999999999", "http", "host", -1, "", null, null)]
    [InlineData(@"http://good\@evil/", "http", "good", -1, @"\@evil/", null, null)]
    public void Parts_are_cut_out_and_never_normalised(
        string text, string? scheme, string? host, int port, string? path, string? query, string? fragment)
    {
        var uri = AndroidUri.Parse(text);
        Assert.Equal(
            (scheme, host, port, path, query, fragment), (uri.Scheme, uri.Host, uri.Port, uri.Path, uri.Query, uri.Fragment));
        Assert.Equal(text, uri.ToString());
    }

    [Fact]
    public void Segments_are_split_before_they_are_decoded()
    {
        var uri = AndroidUri.Parse("content://notes//a%2Fb/7/");
        Assert.Equal<string>(["a/b", "7"], uri.PathSegments);
        Assert.Equal("7", uri.LastPathSegment);
    }

    [Theory]
    [InlineData("a", "1 2&")]
    [InlineData("bare", "")]
    [InlineData("k y", "x=y")]
    [InlineData("b", null)]
    public void A_query_parameter_gives_its_first_value(string key, string? value) =>
        Assert.Equal(value, AndroidUri.Parse("s://h?ab=0&a=1+2%26&a=3&bare&k%20y=x=y").GetQueryParameter(key));

    [Fact]
    public void An_opaque_uri_has_no_query_parameters() =>
        Assert.Throws<NotSupportedException>(() => AndroidUri.Parse("mailto:a?b=c").GetQueryParameter("b"));

    [Fact]
    public void Broken_escapes_become_replacement_characters()
    {
        Assert.Equal("é+\uFFFDx", AndroidUri.Decode("%C3%a9+%FFx"));
        Assert.Equal("100\uFFFD", AndroidUri.Decode("100%"));
        Assert.Equal("\uFFFD\0q", AndroidUri.Decode("%zq"));
    }

    [Theory]
    [InlineData("https://me@ex.org:8/secret?t=1", "https://ex.org:8/...")]
    [InlineData("tel:555-12", "tel:xxx-xx")]
    [InlineData("MAILTO:al@b.c", "MAILTO:xx@x.x")]
    [InlineData("demo://user/a%20b?c#d", "demo://user/a b?c")]
    public void An_intent_prints_its_uri_without_private_parts(string uri, string shown) =>
        Assert.Equal($"Intent {{ dat={shown} }}", new Intent(Data: AndroidUri.Parse(uri)).ToString());

    [Fact]
    public void An_intent_prints_its_categories_in_hash_order() =>
        Assert.Equal("Intent { cat=[b,aa] }", new Intent { Categories = ["aa", "b"] }.ToString());
}
