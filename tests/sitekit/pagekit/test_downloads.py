from sitekit.pagekit.downloads import attachment, csv_bytes


def test_text_that_looks_like_a_formula_stays_text_and_numbers_stay_numbers():
    written = csv_bytes([["=1+1", " @cell", "-2+3", -2.5, "Łódź"]]).decode("utf-8-sig")
    assert written == "'=1+1,' @cell,'-2+3,-2.5,Łódź\r\n"


def test_a_file_name_cannot_add_a_header():
    disposition = attachment(b"", 'a"\r\nSet-Cookie: x').headers["Content-Disposition"]
    assert disposition == r'attachment; filename="a\"Set-Cookie: x"'


def test_no_formula_appears_when_a_spreadsheet_parts_the_line_at_semicolons():
    text = csv_bytes([[1, "a;=1+1;b\n@c"]]).decode("utf-8-sig")
    assert text == '1,"a; =1+1;b\n @c"\r\n'
