namespace EmgCluster.Analysis.Tracking;

/// <summary>Plays the expert-mixture paper's game: state a precision (1 / variance) from 1 to M, then see a sample from -1 to 1.</summary>
internal interface IPrecisionPredictor
{
    /// <summary>The prediction for the next sample.</summary>
    double Precision { get; }

    void Update(double x);

    /// <summary>The Gaussian log-loss (equation 20), without its constant.</summary>
    static double Loss(double x, double precision) => ((x * x * precision) - Math.Log(precision)) / 2;
}
