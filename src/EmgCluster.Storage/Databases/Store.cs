namespace EmgCluster.Storage.Databases;

/// <summary>An open database: PostgreSQL if a connection string is given, and otherwise SQLite in a folder.</summary>
internal sealed class Store : IAsyncDisposable
{
    private readonly IDisposable? _folderLock;

    private Store(Database database, IDisposable? folderLock)
    {
        Database = database;
        _folderLock = folderLock;
    }

    public Database Database { get; }

    /// <summary>For a command that works beside a running server.</summary>
    /// <exception cref="StorageException">The folder or the database cannot be used.</exception>
    public static Store Open(string folder, string? postgres) =>
        new(postgres is null ? SqliteDatabase.Open(new DataFolder(folder)) : PostgresDatabase.Open(postgres), null);

    /// <summary>For a server, of which a folder can have only one.</summary>
    /// <exception cref="StorageException">The folder or the database cannot be used.</exception>
    public static Store OpenExclusive(string folder, string? postgres)
    {
        var folderLock = postgres is null ? new DataFolder(folder).Lock() : null;
        try
        {
            return new Store(Open(folder, postgres).Database, folderLock);
        }
        catch
        {
            folderLock?.Dispose();
            throw;
        }
    }

    public async ValueTask DisposeAsync()
    {
        await Database.DisposeAsync();
        _folderLock?.Dispose();
    }
}
