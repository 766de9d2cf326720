using Microsoft.Data.Sqlite;

namespace Clapper.Stock;

/// <summary>
/// The positions in upstream's <c>recall.db</c>, which keeps its schema so that both players can use it. What its key
/// lacks, to tell files of different sizes apart and to follow retagged ones, is in <c>files.db</c> beside it.
/// </summary>
/// <remarks>Every member may throw <see cref="SqliteException"/>.</remarks>
internal sealed class PositionDatabase : IDisposable
{
    private const int KeptRows = 1000;

    private readonly SqliteConnection _connection = new(new SqliteConnectionStringBuilder { DataSource = Path.Join(Folder, "recall.db"), Pooling = false, DefaultTimeout = 2 }.ToString());

    public static string Folder => Path.Join(
        Environment.GetEnvironmentVariable("XDG_DATA_HOME") is { } data && Path.IsPathRooted(data)
            ? data
            : Path.Join(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), ".local", "share"),
        "clapper-0.0", "enhancers", "clapper-recall");

    public void Open()
    {
        // What someone has watched is their own business.
        _ = OperatingSystem.IsWindows() ? Directory.CreateDirectory(Folder) : Directory.CreateDirectory(Folder, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);
        _connection.Open();
        Query(
            """
            PRAGMA journal_mode = WAL;
            PRAGMA synchronous = NORMAL;
            CREATE TABLE IF NOT EXISTS recall (hash TEXT PRIMARY KEY, position INTEGER, updated DATETIME DEFAULT CURRENT_TIMESTAMP);
            ATTACH $1 AS extra;
            PRAGMA extra.journal_mode = WAL;
            PRAGMA extra.synchronous = NORMAL;
            CREATE TABLE IF NOT EXISTS extra.files (
                hash TEXT NOT NULL, size INTEGER NOT NULL, place TEXT NOT NULL, sample BLOB NOT NULL, position INTEGER NOT NULL, PRIMARY KEY (hash, size));
            """,
            Path.Join(Folder, "files.db"));
    }

    public TimeSpan? Find(MediaKey key)
    {
        // The newest row is of the file that wrote the shared position last, unless upstream has written since.
        var known = Query("SELECT size, position FROM files WHERE hash = $1 ORDER BY rowid DESC", key.Hash);
        var position = known is [var newest, ..] && (long)newest[0] != key.Size
            ? known.Find(row => (long)row[0] == key.Size)?[1]
            : Query("SELECT position FROM recall WHERE hash = $1", key.Hash).FirstOrDefault()?[0];
        position ??= Query("SELECT size, sample, position FROM files WHERE place = $1 AND hash != $2 ORDER BY rowid DESC LIMIT 1", key.Place, key.Hash)
            .Find(row => key.IsRetagged((long)row[0], (byte[])row[1]))?[2];
        return position is long microseconds and > 0 and < long.MaxValue / TimeSpan.TicksPerMicrosecond ? TimeSpan.FromMicroseconds(microseconds) : null;
    }

    public void Save(MediaKey key, TimeSpan position) => Query(
        """
        REPLACE INTO recall (hash, position) VALUES ($1, $2);
        REPLACE INTO files (hash, position, size, place, sample) SELECT $1, $2, $3, $4, $5 WHERE $3 > 0;
        """,
        key.Hash, position.Ticks / TimeSpan.TicksPerMicrosecond, key.Size, key.Place, key.Sample);

    public void Trim() => Query(
        """
        DELETE FROM recall WHERE rowid NOT IN (SELECT rowid FROM recall ORDER BY updated DESC, rowid DESC LIMIT $1);
        DELETE FROM files WHERE hash NOT IN (SELECT hash FROM recall);
        """,
        KeptRows);

    public void Dispose() => _connection.Dispose();

    /// <returns>The rows of the first statement that has any. The others have run too.</returns>
    private List<object[]> Query(string statements, params object[] values)
    {
        using var command = _connection.CreateCommand();
        command.CommandText = statements;
        command.Parameters.AddRange(values.Select((value, i) => new SqliteParameter($"${i + 1}", value)));
        using var reader = command.ExecuteReader();
        List<object[]> rows = [];
        while (reader.Read())
        {
            rows.Add(new object[reader.FieldCount]);
            reader.GetValues(rows[^1]);
        }

        // Disposing the reader would run them too, but hide their errors.
        while (reader.NextResult())
        {
        }

        return rows;
    }
}
