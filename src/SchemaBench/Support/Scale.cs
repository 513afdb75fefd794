namespace SchemaBench;

/// <summary>A preset for all of a study's sizes.</summary>
public enum Scale
{
    /// <summary>Seconds; for tests.</summary>
    Smoke,

    /// <summary>Minutes; the default.</summary>
    Small,

    /// <summary>The published sizes, as far as two cores go in half an hour.</summary>
    Large,
}
