using TrainSim.Scenarios.Documents;

namespace TrainSim.Reports.Results;

/// <summary>
/// A hidden folder in which files are written before they take their place, so that each appears whole or not at
/// all. Disposing a draft that was not published leaves things as they were.
/// </summary>
internal sealed class Draft : IDisposable
{
    private readonly string destination;

    /// <summary>The folders that were made for the draft, deepest first.</summary>
    private readonly List<string> made = [];

    public Draft(string destination)
    {
        this.destination = Path.GetFullPath(destination);
        for (var folder = this.destination; folder is not null && !Path.Exists(folder); folder = Path.GetDirectoryName(folder))
        {
            made.Add(folder);
        }

        if ((made.Count > 0 ? Path.GetDirectoryName(made[^1]) : this.destination) is var nearest && File.Exists(nearest))
        {
            throw new IOException($"{nearest} is a file, not a folder");
        }

        Folder = Directory.CreateDirectory(Path.Combine(this.destination, $".draft-{Path.GetRandomFileName()}")).FullName;
    }

    public string Folder { get; }

    /// <summary>Writes one file whole, with any folders that it needs.</summary>
    public static void Save(string path, ReadOnlyMemory<byte> content) => Writing(path, () =>
    {
        var name = Path.GetFileName(path);
        using var draft = Beside(path);
        File.WriteAllBytes(Path.Combine(draft.Folder, name), content.Span);
        draft.Publish([name]);
        return path;
    });

    /// <summary>Refuses, before any long work is done, a file that could not be saved.</summary>
    public static void RequireWritable(string path) => Writing(path, () => Beside(path)).Dispose();

    public static void Save(string path, string text) => Save(path, System.Text.Encoding.UTF8.GetBytes(text));

    /// <summary>Refuses an <c>--out</c> that would replace a file which the command reads.</summary>
    public static void RequireNotAnInput(string path, IEnumerable<string> inputs)
    {
        if (File.Exists(path) && inputs.Any(input => File.Exists(input) && Path.GetFullPath(input) == Path.GetFullPath(path)))
        {
            throw new InputException($"--out {path}: this is one of the files to read; choose another name");
        }
    }

    /// <summary>Does some writing, and words the failure of a disk or a path for the user.</summary>
    public static T Writing<T>(string path, Func<T> write)
    {
        try
        {
            return path.Length > 0 ? write() : throw new InputException("the path to write to is empty");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{path}: cannot be written: {error.Message}");
        }
    }

    /// <summary>
    /// Moves the named files into place, in order. Where the draft lacks one, an older file of that name goes, so
    /// that two runs never mix; the last is also removed first, so that a crash half-way cannot pass for a whole set.
    /// </summary>
    public void Publish(IReadOnlyList<string> names)
    {
        if (names.Count > 1)
        {
            File.Delete(Path.Combine(destination, names[^1]));
        }

        foreach (var name in names)
        {
            var (from, to) = (Path.Combine(Folder, name), Path.Combine(destination, name));
            if (File.Exists(from))
            {
                File.Move(from, to, overwrite: true);
            }
            else
            {
                File.Delete(to);
            }
        }
    }

    public void Dispose()
    {
        Directory.Delete(Folder, recursive: true);
        foreach (var folder in made.TakeWhile(folder => !Directory.EnumerateFileSystemEntries(folder).Any()))
        {
            Directory.Delete(folder);
        }
    }

    private static Draft Beside(string path) => Directory.Exists(path) || Path.GetFileName(path).Length == 0
        ? throw new InputException($"{path}: this is a folder; give the name of a file")
        : new(Path.GetDirectoryName(Path.GetFullPath(path))!);
}
