using SchemaBench.Studies.Events;
using SchemaBench.Studies.Events.Designs;

namespace SchemaBench.Tests.Studies.Events;

/// <summary>Databases that hold nothing but the events that a test names.</summary>
internal static class Stored
{
    private static readonly Workload Workload = TestServer.Smoke(new EventsStudy());

    public static IEnumerable<string> Designs => Workload.Study.Designs.Select(design => design.Name);

    public static EventLog Log(params IEnumerable<Event> events) => new(seed: 1, users: 0, [[.. events]]);

    public static Task<TestServer.Seeded> SeedAsync(string design, params IEnumerable<Event> events) =>
        TestServer.SeedAsync(Workload with { Source = Log(events) }, Workload.Designs.Single(d => d.Name == design));

    public static IMongoCollection<BsonDocument> Events(this TestServer.Seeded seeded) =>
        seeded.Database.GetCollection<BsonDocument>(EventsDesign.CollectionName);

    public static Task UpsertAsync(this TestServer.Seeded seeded, params Event[] batch) =>
        seeded.AskAsync(EventsStudy.Upsert, batch);

    public static async Task<Report> ReportAsync(this TestServer.Seeded seeded, int user, DateOnly day) =>
        (Report)await seeded.AskAsync(EventsStudy.Report, new ReportRequest(user, day));

    public static async Task<List<AuditRow>> AuditAsync(this TestServer.Seeded seeded) =>
        (List<AuditRow>)await seeded.AskAsync(EventsStudy.Audit, "");
}
