using Microsoft.AspNetCore.SignalR;

/// <summary>A client's URL may ask for a hub that is slow to put it in its group, with `?delay=` in ms.</summary>
class TasksHub : Hub
{
    HttpContext Http => Context.GetHttpContext()!;

    public override async Task OnConnectedAsync()
    {
        if (int.TryParse(Http.Request.Query["delay"], out var delay)) await Task.Delay(delay);
        await Groups.AddToGroupAsync(Context.ConnectionId, Topics.DefaultFor(Topics.UserOf(Http)));
    }

    public async Task Join(string[] topics)
    {
        if (!topics.All(topic => Topics.MayHear(Topics.UserOf(Http), topic))) throw new HubException("Forbidden topic");
        foreach (var topic in topics) await Groups.AddToGroupAsync(Context.ConnectionId, topic);
    }

    public async Task Leave(string[] topics)
    {
        foreach (var topic in topics) await Groups.RemoveFromGroupAsync(Context.ConnectionId, topic);
    }
}
