using System.Text.RegularExpressions;

/// <summary>Who may hear of what, by the rules of topics.mjs.</summary>
static class Topics
{
    static readonly string[] Users = ["ann", "bob", "cat"];

    /// <summary>A browser cannot give a WebSocket headers, so there the token is in the query.</summary>
    public static string? TokenIn(HttpContext context) =>
        context.Request.Headers.Authorization.FirstOrDefault()?.Replace("Bearer ", "")
        ?? context.Request.Query["access_token"].FirstOrDefault();

    public static string? UserOf(HttpContext context) =>
        Users.FirstOrDefault(user => TokenIn(context) == $"{user}-password");

    public static string[] Of(Row row)
    {
        var owner = row.Kind switch { "bug" => "ann", "chore" => "bob", _ => "nobody" };
        return ["all", $"kind.{row.Kind}", $"id.{row.Id}", $"user.{owner}"];
    }

    public static bool MayHear(string? user, string topic) =>
        Regex.IsMatch(topic, $@"^(all|kind\.(bug|chore|idea)|id\.\d+|user\.{user})$");

    public static string DefaultFor(string? user) => user is null ? "all" : $"user.{user}";
}
