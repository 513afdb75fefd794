using MongoDB.Driver;
using SchemaBench;

namespace Blog;

public sealed record Comment(int Id, int Post, string Text);

public sealed record Post(int Id, List<string> Comments);

/// <summary>The source: the data before any schema. It streams, and is the same for the same seed.</summary>
public sealed record BlogData(int Seed, int Posts)
{
    public IEnumerable<Comment> CommentsOf(int post) => Enumerable
        .Range(post * 100, new SeededRandom(Seed, post).Next(1, 40))
        .Select(id => new Comment(id, post, $"Comment {id}"));
}

public sealed class BlogStudy() : Study<BlogData>("blog", "Where should a post's comments live?")
{
    public static readonly ReadOperation<BlogData, int, List<string>> ReadComments = new("comments", "A post's comments.")
    {
        Requests = (blog, _) => Enumerable.Range(0, 8).Select(n => n * blog.Posts / 8),
        AllowedRequests = (blog, _) => Enumerable.Range(0, blog.Posts),
        Oracle = (blog, post) => [.. blog.CommentsOf(post).Select(comment => comment.Text)],
    };

    public override IReadOnlyList<Setting> Settings => [Setting.Number("posts", "Posts.", 100, 5000, 100_000)];

    public override IReadOnlyList<Operation<BlogData>> Operations => [ReadComments];

    public override IReadOnlyList<Design<BlogData>> Designs { get; } = [new Referenced(), new Embedded()];

    public override BlogData CreateSource(StudySettings settings) => new(settings.Seed, settings.Number("posts"));

    public override long CountRecords(BlogData source) => source.Posts;
}

public sealed class Referenced : Design<BlogData>
{
    public Referenced()
        : base("referenced", "A document for each comment.")
    {
        Collection("comments", blog => Enumerable.Range(0, blog.Posts).SelectMany(blog.CommentsOf), ["{ Post: 1, _id: 1 }"]);
        Handle(BlogStudy.ReadComments, (database, post) => database.GetCollection<Comment>("comments")
            .Find(comment => comment.Post == post).SortBy(comment => comment.Id).Project(comment => comment.Text).ToListAsync());
    }
}

public sealed class Embedded : Design<BlogData>
{
    public Embedded()
        : base("embedded", "The comments inside their post.")
    {
        Collection("posts", blog => Enumerable.Range(0, blog.Posts)
            .Select(post => new Post(post, [.. blog.CommentsOf(post).Select(comment => comment.Text)])));
        Handle(BlogStudy.ReadComments, async (database, post) =>
            (await database.GetCollection<Post>("posts").Find(found => found.Id == post).SingleAsync()).Comments);
    }
}
