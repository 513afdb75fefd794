namespace SchemaBench.Tests;

/// <summary>MongoDB's own programs. A test that asks for one that the machine lacks is skipped.</summary>
internal static class StockMongo
{
    public static string Mongod => OnPath("mongod");

    public static string Mongos => OnPath("mongos");

    public static string Mongosh => OnPath("mongosh");

    /// <summary>A MongoDB 8, for tests of an upgrade and of what 7.0 lacks. Its <c>mongos</c> is beside it.</summary>
    public static string NewerMongod
    {
        get
        {
            var path = Environment.GetEnvironmentVariable("SCHEMABENCH_TEST_NEWER_MONGOD");
            Assert.SkipUnless(File.Exists(path), "It needs the path of a mongod 8 in SCHEMABENCH_TEST_NEWER_MONGOD.");
            return path;
        }
    }

    private static string OnPath(string name)
    {
        var path = Executables.Find(name);
        Assert.SkipWhen(path is null, $"It needs {name} on PATH.");
        return path;
    }
}
