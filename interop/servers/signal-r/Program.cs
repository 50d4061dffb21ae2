// An ASP.NET Core app with the API of rows.mjs, and a SignalR hub that pushes its changes.
using System.Collections.Concurrent;
using System.Text.Json;
using Microsoft.AspNetCore.SignalR;

var builder = WebApplication.CreateSlimBuilder();
builder.Logging.SetMinimumLevel(LogLevel.Warning);
builder.Services.AddSignalR();
var app = builder.Build();
var hub = app.Services.GetRequiredService<IHubContext<TasksHub>>();

var seed = JsonSerializer.Deserialize<Row[]>(app.Configuration["SEED"]!, JsonSerializerOptions.Web)!;
var rows = new ConcurrentDictionary<int, Row>(
    seed.Select((row, index) => row.Id == 0 ? row with { Id = index + 1 } : row).ToDictionary(row => row.Id));
var lastId = rows.Keys.Max();

IEnumerable<Row> List(string? kind) =>
    rows.Values.Where(row => kind is null || row.Kind == kind).OrderBy(row => row.Id);

async Task<IResult> Publish(Row row, string name, object argument)
{
    await hub.Clients.Groups(Topics.Of(row)).SendAsync(name, argument);
    return Results.Ok(row);
}

Task<IResult> Save(Row row) => Publish(rows[row.Id] = row, "TaskSaved", row);

app.Use((context, next) =>
{
    if (Topics.TokenIn(context) is null || Topics.UserOf(context) is not null) return next(context);
    context.Response.StatusCode = StatusCodes.Status401Unauthorized;
    return Task.CompletedTask;
});
app.MapHub<TasksHub>("/hub");
app.MapGet("/stored", List);
app.MapGet("/tasks", List);
app.MapGet("/tasks/{id}", (int id) => rows.TryGetValue(id, out var row) ? Results.Ok(row) : Results.NotFound());
app.MapPost("/tasks", (Row row) => Save(row with { Id = Interlocked.Increment(ref lastId) }));
app.MapPatch("/tasks/{id}", (int id, PriceChange change) => Save(rows[id] with { Price = change.Price }));
app.MapDelete("/tasks/{id}", async (int id) =>
    rows.TryRemove(id, out var row) ? await Publish(row, "TaskRemoved", id) : Results.NotFound());
app.Run($"http://127.0.0.1:{app.Configuration["PORT"]}");

record Row(int Id, string Name, string Kind, int Price);

record PriceChange(int Price);
