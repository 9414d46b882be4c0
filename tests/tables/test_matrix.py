import gzip

import pytest

from graphsanction import InputError, read_table

TABLE = """\
,USA_J62_63,CHN_J62_63,CN1_J62_63,ROW_J62_63,USA_HFCE,OUT
USA_J62_63,1,2,3,4,90,100
CHN_J62_63,5,6,7,8,74,100
CN1_J62_63,9,,1,2,88,100
ROW_J62_63,1,1,1,1,96,100
VA,84,91,88,85,0,0
"""


def read(tmp_path, content):
    (tmp_path / "t.csv").write_bytes(content.encode() if isinstance(content, str) else content)
    return read_table(tmp_path / "t.csv")


@pytest.mark.parametrize("content", [TABLE, gzip.compress(TABLE.encode()), TABLE.encode("utf-16")])
def test_split_economies_merge_and_the_rest_of_the_world_goes(tmp_path, content):
    economy = read(tmp_path, content)
    assert economy.codes == ("USA_J62_63", "CHN_J62_63")
    assert economy.flows.toarray().tolist() == [[1, 5], [14, 14]]
    assert economy.output.tolist() == [100, 200]
    assert [repair.kind for repair in economy.repairs] == ["merged", "rest_of_world"]
    assert economy.country_name("CHN") == "China"


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (TABLE.replace("74", "n/a"), "line 3, column USA_HFCE"),
        (TABLE[:120], "line 4 has"),
        (TABLE.replace("\nCN1", "\nCHN"), "CHN_J62_63 twice"),
        (gzip.compress(TABLE.encode())[:-20], "cut short"),
        ("", "header"),
    ],
)
def test_a_bad_file_gets_a_message_that_names_the_place(tmp_path, content, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, content)
