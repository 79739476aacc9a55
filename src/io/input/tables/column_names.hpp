#pragma once

// The names that people give columns, in English, German, French, Spanish and Portuguese, and the
// textbooks' symbols. They are folded (text/words.hpp), and have no spaces, punctuation or units.

#include <array>
#include <string_view>

#include "io/input/tables/roles.hpp"

namespace mega {

/// Of two columns for one role, that of the earlier entry is taken.
struct ColumnNames {
  enum Trait : std::uint8_t {
    kPlain,
    kWithCostWord,  ///< `names` are starts of words, and the heading also has one of kCostStems.
    kPerPiece,
    kMayBeResult,  ///< With a unit of time, it is more likely how early or late a job was.
    kMayRepeat,    ///< An id that names a product or the like, and need not be unique.
    // What a yes in a column for the state means. With kStart, kFixed is for any time in it.
    kRunning,
    kFixed,
    kFinished,
    kCancelled,
  };

  Role role;
  std::string_view names;
  Trait trait = kPlain;
  std::string_view why_not{};  ///< For kNotHonoured.
};

inline constexpr std::string_view kCostStems =
    "cost rate penal weight fee fine charge price factor coef kosten straf satz gewicht cout poids "
    "taux custo multa peso tasa taxa";

/// A name that is unknown with these words is looked up without them.
inline constexpr std::string_view kQualifiers =
    "confirmed requested promised agreed committed contractual expected planned scheduled "
    "estimated required wanted customer client order job original current revised bestatigter "
    "bestaetigter gewunschter zugesagter geplante geplanter confirmee demandee prevue confirmada "
    "solicitada prevista";

/// Of a column that numbers or names the steps of one order.
inline constexpr std::string_view kStepNames =
    "operation* op opno step* stage seq sequence routing vorgang* arbeitsgang avo etape operacion "
    "operacao etapa";

inline constexpr auto kColumnNames = std::to_array<ColumnNames>({
    {Role::kId, "id"},
    {Role::kId, "jobid"},
    {Role::kId, "job"},
    {Role::kId, "jobnumber"},
    {Role::kId, "jobno"},
    {Role::kId, "name"},
    {Role::kId, "jobname"},
    {Role::kId, "task"},
    {Role::kId, "order"},
    {Role::kId,
     "orderno ordernr ordernum ordernumber orderid orderref workorder* wo wono productionorder* "
     "jobnr jobnum jobcode jobref jobs taskid taskno taskname tasknumber ticket* auftrag "
     "auftragsnr auftragsnummer auftragnr fertigungsauftrag aufgabe of noof ordre "
     "ordredefabrication commande nocommande nodecommande numerodecommande tache travail orden "
     "ordendetrabajo ot pedido nopedido nodepedido numerodepedido nodopedido tarea trabajo ordem "
     "ordemdeproducao op tarefa trabalho",
     ColumnNames::kMayRepeat},
    {Role::kId,
     "item itemno itemid itemnumber itemcode itemname sku part partno partnumber partid partname "
     "product productid productname productcode article batch batchno lot lotno ref reference code "
     "activity operation project artikel artikelnr artikelnummer teil teilenummer produkt "
     "bezeichnung vorgang produit piece nom designation articulo producto pieza nombre codigo "
     "referencia artigo produto peca nome lote",
     ColumnNames::kMayRepeat},
    {Role::kId, "no nr num number nummer numero j i", ColumnNames::kMayRepeat},

    {Role::kP, "remainingtime remainingduration timeremaining timeleft restzeit restdauer"},
    {Role::kP, "p pj pi duration processingtime processing proctime"},
    {Role::kP, "duration* processingtime*"},
    {Role::kP,
     "processtime runtime jobtime jobduration taskduration tasktime productiontime machinetime "
     "machiningtime worktime operationtime totaltime totalduration estimatedtime esttime "
     "estimatedduration estduration plannedtime plannedduration requiredtime timerequired "
     "timeneeded standardtime dauer bearbeitungszeit bearbeitungsdauer laufzeit fertigungszeit "
     "auftragsdauer duree* tempsdetraitement tempsdexecution tempsoperatoire tempsdefabrication "
     "duracion* tiempodeproces* tiempodeproduccion tiempodeejecucion duracao* tempodeprocess* "
     "tempodeproducao tempodeexecucao"},
    {Role::kP,
     "cycletime unittime piecetime stuckzeit stueckzeit taktzeit tempsdecycle tempsunitaire "
     "tiempodeciclo tiempounitario tempodeciclo tempounitario",
     ColumnNames::kPerPiece},
    {Role::kP, "time length effort pt t tj ti zeit aufwand temps tiempo tempo"},

    {Role::kAlpha,
     "a aj ai alpha alphaj alphai alfa earlinesscost earlinesspenalty we wej wje wei"},
    {Role::kAlpha,
     "earl hold inventor storage carrying verfruh verfrueh fruh frueh lager avance stockage "
     "possession adelant anticip antecip adiant almacen armazen estoque",
     ColumnNames::kWithCostWord},
    {Role::kAlpha, "alpha*"},
    {Role::kAlpha, "earliness", ColumnNames::kMayBeResult},
    {Role::kAlpha,
     "earliness* early holding verfruhung verfruehung avance adelanto anticipacion antecipacao "
     "adiantamento",
     ColumnNames::kMayBeResult},

    {Role::kBeta, "b bj bi beta betaj betai tardinesscost tardinesspenalty wt wtj wjt wti"},
    {Role::kBeta,
     "late tard delay backorder backlog verspat verspaet verzug retard retras atras demora",
     ColumnNames::kWithCostWord},
    {Role::kBeta, "beta*"},
    {Role::kBeta, "tardiness", ColumnNames::kMayBeResult},
    {Role::kBeta,
     "tardiness* tardy late lateness verspatung verspaetung retard retraso tardanza atraso",
     ColumnNames::kMayBeResult},
    {Role::kBeta,
     "penalty penaltyrate penaltycost strafe vertragsstrafe strafkosten penalite penalizacion "
     "penalidad penalidade multa"},

    {Role::kWeight,
     "w wj wi weight jobweight gewicht gewichtung poids ponderation peso ponderacion"},

    {Role::kDueFrom,
     "duefrom duedatefrom earliestdue* earliestdelivery* deliverfrom deliveryfrom windowstart "
     "windowfrom duewindowstart duestart falligab faelligab lieferungab livraisonapartirde "
     "entregadesde entregaapartirde"},
    {Role::kDue, "d dj due duedate commonduedate deadline"},
    {Role::kDue, "duedate*"},
    {Role::kDue,
     "di dd duetime dueto dueby dueon dueat dueuntil duein dueday datedue latestdue* windowend "
     "windowto duewindowend dueend fallig faellig falligam faelligam falligbis falligkeit* "
     "faelligkeit* termin endtermin frist echeance datedecheance dateecheance datelimite datedue "
     "vencimiento fechadevencimiento fechalimite plazo vencimento datadevencimento datalimite "
     "prazo"},
    {Role::kDue,
     "deliverydate deliverytime delivery deliverby deliveryto latestdelivery* shipdate shipby "
     "promisedate promiseddate promised requiredby requireddate daterequired needby needbydate "
     "neededby needdate finishby targetdate liefertermin lieferdatum datedelivraison datelivraison "
     "livraison fechadeentrega fechaentrega entrega plazodeentrega datadeentrega dataentrega "
     "prazodeentrega"},

    {Role::kLatestEnd, "latestend"},
    {Role::kLatestEnd,
     "mustendby mustfinishby mustbedoneby mustshipby harddeadline hardend hardduedate "
     "latestfinish* latestenddate nolaterthan finishnolaterthan dropdead* spatestesende "
     "spaetestesende finauplustard"},
    {Role::kStart,
     "fixedstart* fixedat lockedstart* lockedat frozenstart* pinnedstart* muststarton muststartat "
     "fixerstart festerstart debutfixe iniciofijo iniciofixo",
     ColumnNames::kFixed},
    {Role::kStart, "start starttime startdate startedat actualstart begin beginn debut inicio"},

    {Role::kRelease, "release releasetime releasedate rj"},
    {Role::kRelease,
     "r ri released* releaseday readytime readydate readyfrom availablefrom availableon "
     "earlieststart* notbefore startnoearlierthan arrival arrivaltime arrivaldate materialdate "
     "materialavailablefrom freigabe freigabedatum freigabetermin freigabezeit verfugbarab "
     "verfuegbarab fruhesterstart fruehesterstart fruhesterbeginn datededisponibilite "
     "disponibleapartirde debutauplustot fechadeliberacion liberacion fechadedisponibilidad "
     "disponibledesde datadeliberacao liberacao datadedisponibilidade disponivelapartirde"},

    {Role::kSetup,
     "sj si setup setuptime setupduration changeover changeovertime preparationtime preptime "
     "rustzeit ruestzeit rusten reglage tempsdereglage tempsdepreparation preparacion "
     "tiempodepreparacion preparacao tempodepreparacao tempodesetup"},
    {Role::kQuantity,
     "qtyleft quantityleft qtyremaining quantityremaining remainingqty remainingquantity openqty "
     "openquantity qtyopen piecesleft restmenge offenemenge"},
    {Role::kQuantity,
     "quantity qty orderquantity orderqty pieces pcs units batchsize lotsize menge stuck stueck "
     "stuckzahl stueckzahl anzahl losgrosse quantite qte cantidad unidades quantidade qtd qtde"},
    {Role::kDone,
     "quantitydone qtydone doneqty piecesdone qtycomplete* quantitycomplete* completedqty "
     "completedquantity qtyproduced quantityproduced producedqty produced made gutmenge "
     "gefertigtemenge quantitefaite quantiteproduite cantidadproducida quantidadeproduzida"},
    {Role::kSpeed,
     "speed runrate productionrate output throughput leistung cadence velocidad velocidade"},

    {Role::kMachines,
     "machine machines allowedmachine* eligiblemachine* possiblemachine* assignedmachine machineno "
     "machinenumber machineid machinename runson canrunon workcenter workcentre workstation "
     "maschine maschinen arbeitsplatz maquina maquinas"},
    {Role::kMachines, "resource resources line productionline linie anlage poste ressource recurso",
     ColumnNames::kMayRepeat},
    {Role::kFamily,
     "tool tooling toolno toolid toolnumber mould mouldno mold moldno die fixture werkzeug outil "
     "moule molde herramienta ferramenta"},
    {Role::kFamily,
     "family jobfamily productfamily setupgroup setupfamily changeovergroup familie famille "
     "familia"},
    {Role::kPriority, "priorit* prio priorid* rush urgent urgency importance dringlichkeit"},
    {Role::kState, "status state jobstatus orderstatus statut etat estado"},
    {Role::kState, "inprogress running started inarbeit encours encurso emandamento",
     ColumnNames::kRunning},
    {Role::kState, "fixed locked frozen pinned fixiert verrouille fijo fixo", ColumnNames::kFixed},
    {Role::kState,
     "done completed complete finished closed erledigt fertig termine terminado concluido",
     ColumnNames::kFinished},
    {Role::kState, "cancelled canceled storniert annule cancelado", ColumnNames::kCancelled},

    {Role::kNotHonoured, "machine* resource* maschine* maquina*", ColumnNames::kPlain,
     "it is not known to name the machines that may run a job"},
    {Role::kNotHonoured,
     "predecessor* successor* preced* pred depend* after prerequisite* vorganger* vorgaenger* "
     "nachfolger* predecesseur* anteriorite* predecesor* antecessor*",
     ColumnNames::kPlain, "jobs may run in any order"},
    {Role::kNotHonoured, "setupcost*", ColumnNames::kPlain,
     "set-ups cost money only in a table of changeovers"},
    {Role::kNotHonoured, "progress percent*", ColumnNames::kPlain,
     "only a quantity that is done shortens a job"},
    {Role::kNotHonoured,
     "start* begin* end endtime enddate finish* completion* date day week leadtime wait* "
     "transport* available ready ende datum debut fin datededebut datedefin inicio fecha "
     "fechadeinicio fim data datadeinicio",
     ColumnNames::kPlain, "it is not known to be a release time or a due date"},

    {Role::kIrrelevant,
     "note* comment* remark* description* customer* client* buyer planner salesrep price unitprice "
     "value amount currency colour color position orderdate kunde* bemerkung* notiz* kommentar* "
     "preis commentaire* remarque* prix nota* comentario* observac* precio preco"},
});

}  // namespace mega
