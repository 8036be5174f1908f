"""One small spectrum, written the way each instrument writes."""

import io
import struct
import zipfile

import numpy as np
import xlsxwriter

WAVELENGTH_NM = np.arange(2500, 299, -100)
PERCENT = np.round(95 - 60 * np.exp((300 - WAVELENGTH_NM) / 400), 2)
COUNT = len(PERCENT)


def lines(row="{x}\t{y:.2f}", decimal=".", scale=1):
    rows = (row.format(x=x, y=y * scale) for x, y in zip(WAVELENGTH_NM, PERCENT, strict=True))
    return "".join(f"{line}\n" for line in rows).replace(".", decimal)


def assert_is_the_spectrum(series, tolerance=1e-9):
    np.testing.assert_allclose(series.wavelength_nm, WAVELENGTH_NM[::-1], atol=1e-6)
    np.testing.assert_allclose(series.value, PERCENT[::-1] / 100, atol=tolerance)


def perkinelmer_sp():
    def block(key, content):
        return struct.pack("<HI", key, len(content)) + content

    data_set = [
        block(35711, b"\0Lambda 1050\0tue jun 21 02:04:53 2022 Mitteleurop\xe4ische"),
        block(35698, struct.pack("<H2d", 29981, 2500, 300)),
        block(35701, struct.pack("<HI", 29995, COUNT)),
        block(35703, b"#u\2\0nm"),
        block(35704, b"#u\2\0%R"),
        block(35708, struct.pack("<HI", 29974, 8 * COUNT) + PERCENT.astype("<f8").tobytes()),
    ]
    return b"PEPE2D constant interval DataSet file".ljust(44, b"\0") + block(
        120, b"".join(data_set)
    )


def spc(subfiles, flags=0, exponent=-128, count=COUNT, x_array=b""):
    """Each subfile is its exponent and its bytes."""
    header = struct.pack(
        "<3BbI2dI2B", flags, 0x4B, 0, exponent, count, 2500, 300, len(subfiles), 3, 129
    )
    body = (struct.pack("<xb14xI12x", power, COUNT) + data for power, data in subfiles)
    return header.ljust(512, b"\0") + x_array + b"".join(body)


def opus(*blocks):
    """Each block is its type, its values, and what differs in its parameters (None for absent)."""

    def parameter(key, value):
        kind = [int, float, str].index(type(value))
        content = struct.pack(["<i", "<d", "4s"][kind], value.encode() if kind == 2 else value)
        return struct.pack("<4s2h", key.upper().encode(), kind, len(content) // 2) + content

    parts = []
    for kind, values, changes in blocks:
        status = {"dpf": 1, "npt": len(values), "fxv": 2.5, "lxv": 0.3, "csf": 1.0, "dxu": "MI"}
        given = [(key, value) for key, value in (status | changes).items() if value is not None]
        listed = b"".join(parameter(*each) for each in given) + b"END".ljust(8, b"\0")
        parts += [(kind, values.tobytes()), (kind | 1 << 4, listed)]
    start, directory = 24 + 12 * (len(parts) + 1), b""
    for kind, content in parts:
        directory += struct.pack("<3i", kind, len(content) // 4, start)
        start += len(content)
    header = struct.pack("<4sd3i", b"\n\n\xfe\xfe", 920622, 24, len(parts) + 1, len(parts))
    return header + directory + bytes(12) + b"".join(content for _, content in parts)


def opus_type(content, beam=3, part=3, derivative=0, form=0):
    return part | beam << 2 | content << 10 | derivative << 17 | form << 19


def xlsx(sheets, number_format=None):
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream) as workbook:
        style = workbook.add_format({"num_format": number_format}) if number_format else None
        for name, rows in sheets.items():
            sheet = workbook.add_worksheet(name)
            for index, row in enumerate(rows):
                sheet.write_row(index, 0, row, style)
    return stream.getvalue()


def ods(rows):
    def cell(value):
        if isinstance(value, str):
            text = f"<text:p>{value}</text:p>"
            return f'<table:table-cell office:value-type="string">{text}</table:table-cell>'
        return f'<table:table-cell office:value-type="float" office:value="{value}"/>'

    body = "".join(f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in rows)
    return ods_of_table(body)


def ods_of_table(xml, styles=""):
    kinds = {name: name for name in ("office", "table", "text", "style")} | {"number": "datastyle"}
    namespaces = " ".join(
        f'xmlns:{prefix}="urn:oasis:names:tc:opendocument:xmlns:{kind}:1.0"'
        for prefix, kind in kinds.items()
    )
    content = (
        f"<office:document-content {namespaces}><office:automatic-styles>{styles}"
        f'</office:automatic-styles><office:body><table:table table:name="S">{xml}</table:table>'
        "</office:body></office:document-content>"
    )
    return zipped(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": "<manifest:manifest/>",
            "content.xml": content,
        }
    )


def zipped(members):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return stream.getvalue()


TABLE_ROWS = [["nm", "%R"], *zip(WAVELENGTH_NM.tolist(), PERCENT.tolist(), strict=True)]

TEXT_EXPORTS = {
    "woollam-text": "mirror\nnm\n" + lines("uR {x} 8.0 {y:.4f} 0.01", scale=0.01),
    "photon-rt": '$;Parameters\n14;="Measurement mode";Reflectance\n@;Measurement\n'
    + "Wavelength, nm;Measurement\n"
    + lines("{x};{y:.2f}"),
    "svc-text": "/*** Spectra Vista SIG Data ***/\ndata= \n" + lines("{x}  20.5  10.5  {y:.2f}"),
    "perkinelmer-asc": "PE UV   SUBTECH   SPECTRUM   ASCII   PEDS   4.00\n -1\nm.asc\n22/06/21\n"
    + "0\n" * 7
    + f"Lambda 950\n860.8\n#HDR\n#GR\nnm\n%R\n1.0\n0.0\n2500\n-100\n{COUNT}\n8\n#DATA\n{lines()}",
    "perkinelmer-csv": "nm, %R\n" + lines("{x}, {y}"),
    "cary-csv": "glass,,\nWavelength (nm),%R,\n"
    + lines("{x},{y},")
    + "\nglass,\nglass\nCollection Time: 06-Nov-25 9:00:47 AM\nInstrument  Cary 7000\n"
    "[SampleAngle] , -30.00\n[DetectorAngle] , -60.00\n[PolarizationAngle] , 90.0\n",
    "shimadzu-text": '"glass - RawData"\n"Wavelength nm."\t"R%"\n' + lines(decimal=","),
    "jasco-text": "TITLE,\nDATE,24/05/02\nXUNITS,NANOMETERS\nYUNITS,REFLECTANCE\nFIRSTX,2500\n"
    + f"NPOINTS,{COUNT}\nXYDATA\n"
    + lines("{x},{y}")
    + "\n##### Extended Information\n[Comments]\nStart,2500 nm\n",
    "hitachi-text": "Sample:\tglass\nRun Date:\t10:16:32, 03/25/2022\n\nInstrument\n"
    "Model:\tUH4150 Spectrophotometer\nStart Wavelength:\t2500.00 nm\nEnd Wavelength:\t300.00 nm\n"
    "\nnm\t%R\n550.0\t1.0\n660.0\t2.0\n\nPeaks\nPeak #\tStart (nm)\tApex (nm)\tHeight (%R)\n"
    "1\t2500.0\t1200.0\t95.1\n\nData Points\nnm\t%R\n" + lines(),
    "ocean-text": "Data from glass_Reflection__0.txt Node\n\nDate: Wed Feb 18 15:33:16 CET 2026\n"
    f"Number of Pixels in Spectrum: {COUNT}\n>>>>>Begin Spectral Data<<<<<\n" + lines(decimal=","),
    "avantes-text": "\nIntegration time [ms]:  15,000\nWave   ;Sample   ;Dark     ;Reference;"
    "Reflectance\n[nm]   ;[counts] ;[counts] ;[counts] ;[%]\n\n"
    + lines(" {x};  90.0;  1.0; 100.0;{y}", ","),
    "stellarnet-text": '" File: a\n" REFL->  Wave:734.22nm  Pix:1050\n' + lines(" {x}  {y:.4E}"),
    "asd-text": "\nText conversion of header file a.asd\n"
    + "\0" * 150
    + "\nwavelength step = 100\n"
    "xmin = 300 xmax= 2500\nData is compared to a white reference:\n\nWavelength\ta.asd\n"
    + lines("{x}\t {y:.4f} ", scale=0.01),
    "enea-table": f"RIF08\n#####SCALED%\n 2500.\n 300.\n {COUNT}\n" + lines(),
    "jcamp-dx": "##TITLE=glass\n##JCAMP-DX=4.24\n##XUNITS=NANOMETERS\n##YUNITS=REFLECTANCE\n"
    f"##YFACTOR=0.0001\n##FIRSTX=2500\n##LASTX=300\n##NPOINTS={COUNT}\n##XYDATA=(X++(Y..Y))\n"
    + lines("{x} {y:.0f}", scale=100)
    + "##END=\n",
    "table": "Mirror 3\n" + lines(),
}
EXPORTS = {name: text.encode() for name, text in TEXT_EXPORTS.items()} | {
    "perkinelmer-sp": perkinelmer_sp(),
    "galactic-spc": spc([(0, PERCENT.astype("<f4").tobytes())]),
    "bruker-opus": opus((opus_type(12), (PERCENT / 100).astype("<f4"), {})),
    "workbook": xlsx({"Sheet1": TABLE_ROWS}),
    "zip": zipped({"a.txt": lines()}),
}
