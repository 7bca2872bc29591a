namespace EmgCluster.Analysis.Tests.Validation;

public class AgreementTests
{
    [Fact]
    public void Figures_are_those_worked_out_by_hand()
    {
        // Active time: 6 s in the reference, 5 s compared, 3.5 s in both and 12.5 s in neither. Chance agreement is 0.6.
        var agreement = Compare([new(1, 3), new(5, 7), new(10, 12)], [new(1.25, 3), new(5.25, 7.5), new(15, 16)]);

        Assert.Equal((2, 1, 1), (agreement.Matched, agreement.Missed, agreement.Extra));
        Assert.Equal((2 / 3.0, 2 / 3.0, 2 / 3.0), (agreement.Recall, agreement.Precision, agreement.F1));
        Assert.Equal((0.25, 0.25, 0.25), (agreement.OnsetErrorSeconds, agreement.OnsetBiasSeconds, agreement.OffsetErrorSeconds));
        Assert.Equal((3.5 / 6, 12.5 / 14, (0.8 * 20 - 12) / 8), (agreement.Sensitivity, agreement.Specificity, agreement.Kappa));
    }

    [Fact]
    public void Match_needs_half_of_the_union_and_is_one_to_one()
    {
        Assert.Equal(0, Compare([new(0, 4)], [new(0, 1.9)]).Matched);
        Assert.Equal(1, Compare([new(2, 4)], [new(0, 4)]).Matched);
        Assert.Equal(1, Compare([new(0, 4), new(0, 4)], [new(0, 4)]).Missed);
    }

    [Fact]
    public void Onsets_alone_match_the_nearest_and_give_no_time_figures()
    {
        var agreement = Compare([new(1, null), new(5, null)], [new(0.8, 0.85), new(0.875, 3), new(5.3, 7)]);

        Assert.Equal((1, 1, 2, -0.125), (agreement.Matched, agreement.Missed, agreement.Extra, agreement.OnsetBiasSeconds));
        Assert.Equal((null, null, null), (agreement.OffsetErrorSeconds, agreement.Sensitivity, agreement.Kappa));
    }

    [Fact]
    public void Figures_with_nothing_to_rest_on_are_null()
    {
        var none = Compare([], []);
        var always = Compare([new(0, 25)], [new(0, 20)]);

        Assert.Equal((null, null, null, 1), (none.F1, none.Sensitivity, none.Kappa, none.Specificity));
        Assert.Equal((1, 1, null, null), (always.F1, always.Sensitivity, always.Kappa, always.Specificity));
    }

    [Fact]
    public void Kappa_is_minus_one_for_opposite_marks() => Assert.Equal(-1, Compare([new(0, 10)], [new(10, 20)]).Kappa);

    private static Agreement Compare(Mark[] reference, Mark[] compared) => Agreement.Between("a", 20, ("first", reference), ("second", compared));
}
