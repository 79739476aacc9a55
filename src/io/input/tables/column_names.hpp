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
  };

  Role role;
  std::string_view names;
  Trait trait = kPlain;
  std::string_view why_not{};  ///< For kNotHonoured.
};

inline constexpr std::string_view kCostStems =
    "cost rate penal weight fee fine charge price factor coef kosten straf satz gewicht cout poids "
    "taux custo multa peso tasa taxa";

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
     "ordredefabrication "
     "commande nocommande nodecommande numerodecommande tache travail orden ordendetrabajo ot "
     "pedido "
     "nopedido nodepedido numerodepedido nodopedido tarea trabajo ordem ordemdeproducao op tarefa "
     "trabalho",
     ColumnNames::kMayRepeat},
    {Role::kId,
     "item itemno itemid itemnumber itemcode itemname sku part partno partnumber partid partname "
     "product productid productname productcode article batch batchno lot lotno ref reference code "
     "activity operation project artikel artikelnr artikelnummer teil teilenummer produkt "
     "bezeichnung vorgang produit piece nom designation articulo producto pieza nombre codigo "
     "referencia artigo produto peca nome lote",
     ColumnNames::kMayRepeat},
    {Role::kId, "no nr num number nummer numero j i", ColumnNames::kMayRepeat},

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

    {Role::kRelease, "release releasetime releasedate rj"},
    {Role::kRelease,
     "r ri released* releaseday readytime readydate readyfrom availablefrom availableon "
     "earlieststart* "
     "notbefore startnoearlierthan arrival arrivaltime arrivaldate materialdate "
     "materialavailablefrom "
     "freigabe freigabedatum freigabetermin freigabezeit verfugbarab verfuegbarab fruhesterstart "
     "fruehesterstart fruhesterbeginn datededisponibilite disponibleapartirde debutauplustot "
     "fechadeliberacion liberacion fechadedisponibilidad disponibledesde datadeliberacao liberacao "
     "datadedisponibilidade disponivelapartirde"},

    {Role::kSetup,
     "sj si setup setuptime setupduration changeover changeovertime preparationtime preptime "
     "rustzeit ruestzeit rusten reglage tempsdereglage tempsdepreparation preparacion "
     "tiempodepreparacion preparacao tempodepreparacao tempodesetup"},
    {Role::kQuantity,
     "quantity qty orderquantity orderqty pieces pcs units batchsize lotsize menge stuck stueck "
     "stuckzahl stueckzahl anzahl losgrosse quantite qte cantidad unidades quantidade qtd qtde"},

    {Role::kNotHonoured,
     "machine* resource* workcenter workcentre workstation line maschine* arbeitsplatz anlage "
     "poste "
     "ressource maquina* recurso",
     ColumnNames::kPlain, "any job may run on any machine, and --machines says how many there are"},
    {Role::kNotHonoured,
     "predecessor* successor* preced* pred depend* after prerequisite* vorganger* vorgaenger* "
     "nachfolger* predecesseur* anteriorite* predecesor* antecessor*",
     ColumnNames::kPlain, "jobs may run in any order"},
    {Role::kNotHonoured, "priorit* prio priorid* rush urgent urgency importance dringlichkeit",
     ColumnNames::kPlain, "only the rates say which job matters more"},
    {Role::kNotHonoured,
     "family jobfamily setupgroup setupfamily setupcost* familie famille familia",
     ColumnNames::kPlain, "a job's set-up does not depend on the job before it"},
    {Role::kNotHonoured,
     "status state done completed complete progress erledigt statut etat estado",
     ColumnNames::kPlain, "every row is planned in full"},
    {Role::kNotHonoured,
     "start* begin* end endtime enddate finish* completion* date day week leadtime wait* "
     "transport* "
     "available ready ende datum debut fin datededebut datedefin inicio fecha fechadeinicio fim "
     "data "
     "datadeinicio",
     ColumnNames::kPlain, "it is not known to be a release time or a due date"},

    {Role::kIrrelevant,
     "note* comment* remark* customer* client* price unitprice value amount colour color position "
     "orderdate kunde* bemerkung* notiz* kommentar* preis commentaire* remarque* prix nota* "
     "comentario* observac* precio preco"},
});

}  // namespace mega
