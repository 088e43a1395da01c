"""Small station files, written by hand, with a merging unit and a bay controller of no particular vendor."""

from lxml import etree

NAMESPACE = "http://www.iec.ch/61850/2003/SCL"
EDITIONS = {"1": "", "2": 'version="2007" revision="B"', "2.1": 'version="2007" revision="B" release="4"'}

_STAMP = '<DA name="q" fc="{0}" bType="Quality"/><DA name="t" fc="{0}" bType="Timestamp"/>'
_SCALING = '<DA name="sVC" fc="CF" bType="Struct" type="sVC"/><DA name="units" fc="CF" bType="Struct" type="Unit"/>'
TYPES = f"""
<LNodeType id="LLN0" lnClass="LLN0"/>
<LNodeType id="TCTR" lnClass="TCTR"><DO name="AmpSv" type="SAV"/></LNodeType>
<LNodeType id="TCTRstamped" lnClass="TCTR"><DO name="AmpSv" type="SAVstamped"/></LNodeType>
<LNodeType id="TCTRfloat" lnClass="TCTR"><DO name="AmpSv" type="SAVfloat"/></LNodeType>
<LNodeType id="TVTR" lnClass="TVTR"><DO name="VolSv" type="SAV"/></LNodeType>
<LNodeType id="XCBR" lnClass="XCBR"><DO name="Pos" type="DPS"/></LNodeType>
<LNodeType id="YLTC" lnClass="YLTC"><DO name="TapPos" type="ISC"/></LNodeType>
<LNodeType id="GGIO" lnClass="GGIO"><DO name="Ind1" type="SPS"/></LNodeType>
<DOType id="SAV" cdc="SAV"><DA name="instMag" fc="MX" bType="Struct" type="i"/><DA name="q" fc="MX" bType="Quality"/>
  {_SCALING}</DOType>
<DOType id="SAVstamped" cdc="SAV"><DA name="instMag" fc="MX" bType="Struct" type="i"/>{_STAMP.format("MX")}</DOType>
<DOType id="SAVfloat" cdc="SAV"><DA name="instMag" fc="MX" bType="Struct" type="f"/>
  <DA name="q" fc="MX" bType="Quality"/>{_SCALING}</DOType>
<DOType id="DPS" cdc="DPS"><DA name="d" fc="DC" bType="VisString255"/><DA name="stVal" fc="ST" bType="Dbpos"/>
  {_STAMP.format("ST")}</DOType>
<DOType id="SPS" cdc="SPS"><DA name="stVal" fc="ST" bType="BOOLEAN"/>{_STAMP.format("ST")}</DOType>
<DOType id="ISC" cdc="ISC"><DA name="valWTr" fc="ST" bType="Struct" type="step"/>{_STAMP.format("ST")}
  <DA name="minVal" fc="CF" bType="INT8"><Val>1</Val></DA><DA name="maxVal" fc="CF" bType="INT8"><Val>17</Val></DA>
</DOType>
<DAType id="i"><BDA name="i" bType="INT32"/></DAType>
<DAType id="f"><BDA name="f" bType="FLOAT32"/></DAType>
<DAType id="step"><BDA name="posVal" bType="INT8"/><BDA name="transInd" bType="BOOLEAN"/></DAType>
<DAType id="sVC"><BDA name="scaleFactor" bType="FLOAT32"/><BDA name="offset" bType="FLOAT32"/></DAType>
<DAType id="Unit"><BDA name="multiplier" bType="Enum" type="multiplier"/></DAType>
<EnumType id="multiplier"><EnumVal ord="0"/><EnumVal ord="3">k</EnumVal></EnumType>
"""


def fcda(ld_inst, node, do_name, da_name="", fc="MX"):
    return f'<FCDA ldInst="{ld_inst}" lnClass="{node[:4]}" lnInst="{node[4:]}" doName="{do_name}" ' + (
        f'daName="{da_name}" fc="{fc}"/>' if da_name else f'fc="{fc}"/>'
    )


def _ied(name, ld_inst, node_zero, nodes):
    return f"""<IED name="{name}" manufacturer="Other"><AccessPoint name="A"><Server><Authentication/>
<LDevice inst="{ld_inst}"><LN0 lnClass="LLN0" inst="" lnType="LLN0">{node_zero}</LN0>{nodes}</LDevice>
</Server></AccessPoint></IED>"""


def _point(name, ip, block):
    return f'<ConnectedAP iedName="{name}" apName="A"><Address><P type="IP">{ip}</P></Address>{block}</ConnectedAP>'


def _address(mac, appid):
    return f'<Address><P type="MAC-Address">{mac}</P><P type="APPID">{appid}</P><P type="VLAN-ID">3E9</P></Address>'


def merging_unit(name, number, order=range(1, 8), objects=False, kind="TCTR", values="", rate='smpRate="80"'):
    """Seven currents in the given order, then a voltage. `values` goes into each current's DOI."""
    sent = [*((f"TCTR{n}", "AmpSv") for n in order), ("TVTR1", "VolSv")]
    value = {"TCTRfloat": "instMag.f"}.get(kind, "instMag.i")
    parts = {"AmpSv": (value, "q"), "VolSv": ("instMag.i", "q")}
    members = "".join(
        fcda("MU", node, data, part) for node, data in sent for part in ([""] if objects else parts[data])
    )
    node_zero = f"""<DataSet name="Samples">{members}</DataSet>
<SampledValueControl name="MSVCB01" datSet="Samples" smvID="{name}_SV" confRev="7" nofASDU="1" {rate}/>"""
    nodes = "".join(
        f'<LN lnClass="TCTR" inst="{n}" lnType="{kind}"><DOI name="AmpSv">{values}</DOI></LN>' for n in range(1, 8)
    )
    address = _address(f"01-0C-CD-04-00-{number:02X}", f"40{number:02X}")
    return (
        _ied(name, "MU", node_zero, nodes + '<LN lnClass="TVTR" inst="1" lnType="TVTR"/>'),
        _point(name, f"192.0.2.{number}", f'<SMV ldInst="MU" cbName="MSVCB01">{address}</SMV>'),
    )


def bay_controller(name="BAY", mac="01-0C-CD-01-00-20", appid="0020", inputs=""):
    members = (
        fcda("CTRL", "XCBR1", "Pos", fc="ST") + fcda("CTRL", "GGIO1", "Ind1", "q", "ST")
        + fcda("CTRL", "GGIO1", "Ind1", "stVal", "ST") + fcda("CTRL", "YLTC1", "TapPos", fc="ST")
    )  # fmt: skip
    node_zero = f"""<DataSet name="Status">{members}</DataSet><Inputs>{inputs}</Inputs>
<GSEControl name="Status" datSet="Status" appID="{name}" confRev="3"/>"""
    nodes = "".join(f'<LN lnClass="{kind}" inst="1" lnType="{kind}"/>' for kind in ("XCBR", "GGIO", "YLTC"))
    block = f'<GSE ldInst="CTRL" cbName="Status">{_address(mac, appid)}</GSE>'
    return _ied(name, "CTRL", node_zero, nodes), _point(name, "192.0.2.100", block)


def station(*devices, edition="2.1"):
    ieds, points = ("\n".join(parts) for parts in zip(*devices, strict=True))
    return f"""<?xml version="1.0" encoding="UTF-8"?>
<SCL xmlns="{NAMESPACE}" {EDITIONS[edition]}><Header id="Süd"/>
<Communication><SubNetwork name="Bus">{points}</SubNetwork></Communication>
{ieds}
<DataTypeTemplates>{TYPES}</DataTypeTemplates></SCL>"""


def source(ied, node, do_name, da_name="", control=True):
    """The attributes of an ExtRef that is bound. Edition 1 has no `control`."""
    sampled = node[0] == "T"
    ld_inst = "MU" if sampled else "CTRL"
    named = {"iedName": ied, "ldInst": ld_inst, "lnClass": node[:4], "lnInst": node[4:], "doName": do_name}
    if control:
        named |= {"srcLDInst": ld_inst, "srcCBName": "MSVCB01" if sampled else "Status"}
        named["serviceType"] = "SMV" if sampled else "GOOSE"
    return named | ({"daName": da_name} if da_name else {})


def ext_ref(**attributes):
    return etree.tostring(etree.Element("ExtRef", attributes), encoding="unicode")
