"""Small genotype files, and reading back what is stored."""

from fishdb import genotypes
from fishdb.models import GroupMember, Marker, Specimen

HEAD = "sample_type,repunit,collection,indiv,a,a.1,del,del.1,mt,mt.1"
BASELINE = (
    f"{HEAD} / reference,North,Creek,c1,A,G,-,T,TGA,NA / reference,North,Creek,c2,G,G,-,-,CGG,NA"
    " / reference,South,Lake,l1,G,A,NA,NA,NA,NA"
)
FISH = {
    "c1": {"a": "A/G", "del": "-/T", "mt": "TGA"},
    "c2": {"a": "G/G", "del": "-/-", "mt": "CGG"},
    "l1": {"a": "A/G", "del": "failed", "mt": "failed"},
}
CONTROL = """A title
coast.bse
catch.mix
1000
2
3
(2I1,1X,3I1,1X,2I1)
(6I4)
T T F T F T F
 1  2  T  snp
 2  3  T  sat
 3  2  F  mt
1  1  .5  Upper Creek  .9
2  2  .5  Lake         .1
"""
COUNTS = """   1   1  20  12   8   0
   1   2  20   5   5  10
   1   3  10  10   0   0
   2   2  10   0   1   9
   2   1200010001000   0
   2   3   5   2   3   0
"""
CATCH = "11 101 20\n02 020 01\n00 000 00\n"


def stored(stock="clear-sockeye"):
    markers = list(Marker.objects.filter(stock__slug=stock))
    return {
        fish.name: {
            marker.name: "/".join(sorted(text.split("/")))
            for marker in markers
            if (text := genotypes.spell(fish.genotype, marker.position, marker.alleles))
        }
        for fish in Specimen.objects.filter(stock__slug=stock)
    }


def groups(scheme="Reporting groups", stock="clear-sockeye"):
    members = GroupMember.objects.filter(scheme__name=scheme, scheme__baseline__stock__slug=stock)
    return dict(members.values_list("population__name", "group"))


def many(kind, unit, *calls):
    """A file with a fish for each of `calls`, which holds the cells of all its loci."""
    loci = ",".join(f"L{n},L{n}.1" for n in range(calls[0].count(",") // 2 + 1))
    rows = (f"{kind},NA,{unit},{unit}{n},{call}" for n, call in enumerate(calls))
    return "\n".join([f"sample_type,repunit,collection,indiv,{loci}", *rows])
