namespace EmgCluster.Browser.Tests;

public sealed class StorageTests(Chromium chromium)
{
    private const long Gigabyte = 1_000_000_000;

    /// <summary>What a server answers only after minutes or on PostgreSQL, and what the card then says.</summary>
    private static readonly (long? FreeBytes, long? BytesPerDay, double? DaysLeft, string Space, string Forecast)[] Answers =
    [
        (90 * Gigabyte, 2 * Gigabyte, 45, "room for 90 GB more. It grows by 2 GB a day.", "it will be full in 45 days."),
        (3 * Gigabyte, 2 * Gigabyte, 1.5, "room for 3 GB more.", "full in 1 day. Give it more space"),
        (Gigabyte - 1, 2 * Gigabyte, 0.5, "room for 1 GB more.", "It will be full within a day."),
        (0, 0, null, "takes 12.3 GB. It is not growing.", "It has no room left."),
        (null, null, null, "takes 12.3 GB.", "start the server with --database-capacity."),
        (90 * Gigabyte, 1000, 90_000_000, "1 kB a day.", "over ten years."),
    ];

    [Fact]
    public async Task Set_up_shows_the_space_and_the_retention_and_keeps_the_days_left_up_to_date_on_a_phone()
    {
        using var server = await new ServerProcess("--database-capacity", "1.5", "--keep-samples", "30", "--keep-unassigned", "1").Start();
        await using var tab = await chromium.Open(server);
        await tab.Page.Clock.InstallAsync();
        await tab.Link("Set-up").ClickAsync();
        var card = tab.Page.Locator("section", new() { Has = tab.Heading("Storage") });
        var lines = card.Locator("p, .notice");

        await Expect(lines).ToContainTextAsync(
        [
            "and has room for 1.5 GB more.",
            "The days left show once the server has run for ten minutes.",
            "kept for 30 days after a session ends. Those of an automatic session with no person are kept for 1 day after",
        ]);
        await tab.Check();

        await tab.Page.SetViewportSizeAsync(360, 700);
        foreach (var (freeBytes, bytesPerDay, daysLeft, space, forecast) in Answers)
        {
            var answer = await server.Api.Get("/api/storage");
            answer["usedBytes"] = 12_345_678_901;
            answer["freeBytes"] = freeBytes;
            answer["bytesPerDay"] = bytesPerDay;
            answer["daysLeft"] = daysLeft;
            await tab.Page.RouteAsync("**/api/storage", route => route.FulfillAsync(new() { Body = answer.ToJsonString() }));
            await tab.Page.Clock.FastForwardAsync("01:00");

            await Expect(lines).ToContainTextAsync([space, forecast]);
            await Expect(card.GetByRole(AriaRole.Alert)).ToHaveCountAsync(freeBytes < Gigabyte ? 1 : 0);
        }

        await tab.Check();
    }
}
