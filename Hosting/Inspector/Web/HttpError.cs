namespace AndroidActors.Hosting.Inspector.Web;

/// <summary>Ends a request with a status and a sentence that the page shows.</summary>
internal sealed class HttpError(int status, string message) : Exception(message)
{
    public int Status => status;
}
