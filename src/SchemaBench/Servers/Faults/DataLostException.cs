namespace SchemaBench.Servers;

/// <summary>Seeded data went while the run was using it, so none of its study's figures can be trusted.</summary>
internal sealed class DataLostException(string database) : ServerException(
    $"{Lead} {database} was dropped, or lost a collection. Run again, and don't `clean` this server from another "
    + "machine meanwhile.")
{
    public const string Lead = "The run lost its data:";
}
