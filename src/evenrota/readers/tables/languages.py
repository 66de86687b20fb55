"""Headers in German, French, Spanish, Dutch, Italian, Portuguese, Danish, Norwegian and Swedish."""

from collections.abc import Iterable, Mapping

from evenrota.model.times.calendar_names import without_accents

# Each English header, then its like as `header_key` spells them, less their accents.
_HEADERS = {
    "start": "beginn anfang startzeit anfangszeit von debut heurededebut heuredebut inicio horadeinicio horainicio "
    "desde comienzo begintijd starttijd aanvang van vanaf inizio orainizio oradiinizio orarioinizio dalle "
    "starttid starttidspunkt fra fran borjan de entrada entrata",
    "end": "ende endzeit bis fin heuredefin heurefin horadefin horafin hasta einde eind eindtijd tot fine orafine "
    "oradifine orariofine alle fim horadefim horafim termino ate slut slutt sluttid sluttidspunkt til a "
    "saida salida uscita",
    "time": "uhrzeit zeit zeitraum heure horaire horaires creneau hora horario tijd tijdstip tijden ora orario tid "
    "tidspunkt tidpunkt klokkeslaet klokkeslæt klokkeslett klockslag",
    "date": "datum fecha data dato",
    "startdate": "startdatum anfangsdatum begindatum datededebut datedebut fechadeinicio fechainicio datainizio "
    "datadiinizio datadeinicio startdato",
    "enddate": "enddatum einddatum datedefin datefin fechadefin fechafin datafine datadifine datadefim slutdato "
    "sluttdato slutdatum",
    "day": "tag wochentag jour dia diadelasemana diadasemana dag weekdag giorno ugedag ukedag veckodag",
    "week": "woche semaine semana settimana uge uke vecka",
    "duration": "dauer duree duracion duur durata duracao varighed varighet langd",
    "hours": "stunden heures horas uren ore timer timmar",
    "timezone": "zeitzone fuseauhoraire zonahoraria tijdzone fusoorario fusohorario tidszone tidssone tidszon",
    "title": "titel titre titulo titolo tittel bezeichnung intitule",
    "task": "aufgabe tatigkeit tache activite tarea actividad taak activiteit compito attivita mansione tarefa "
    "atividade opgave oppgave uppgift aktivitet",
    "shift": "schicht dienst poste turno vagt vakt skift arbetspass",
    "effort": "aufwand esfuerzo inspanning sforzo esforco punkte puntos punten punti pontos",
    "peopleneeded": "bedarf personenzahl anzahlpersonen anzahlhelfer besetzung besoin effectif nombredepersonnes "
    "nombredebenevoles personasnecesarias numerodepersonas plazas aantal aantalpersonen nodig bezetting "
    "personenecessarie numeropersone numerodipersone posti pessoasnecessarias numerodepessoas vagas antal antall "
    "antalpersoner antallpersoner behov bemanning bemanding",
    "skills": "qualifikation qualifikationen fahigkeiten kenntnisse competence competences habilidades competencias "
    "vaardigheden kwalificaties competenze qualifiche kompetencer kompetanse kompetens kvalifikationer",
    "name": "nom nombre naam nome navn namn",
    "fullname": "nomcomplet nometprenom nomprenom prenomnom prenometnom votrenom nombrecompleto nombreyapellidos "
    "volledigenaam nomecompleto nomeecognome vorundnachname deinname ihrname fuldenavn fulltnavn",
    "person": "mitarbeiter mitarbeiterin teilnehmer teilnehmende personne benevole persona voluntario participante "
    "participantes persoon medewerker vrijwilliger deelnemer deelnemers volontario partecipante partecipanti pessoa "
    "collaboratore colaborador dipendente empleado trabajador funcionario employe "
    "medarbejder medarbeider medarbetare frivillig deltager deltagere deltaker deltagare",
    "oncall": "bereitschaft rufbereitschaft astreinte plantonista reperibile",
    "doctor": "arzt arztin medecin medico læge lege lakare",
    "nurse": "pflegekraft infirmier infirmiere enfermero enfermera enfermeiro enfermeira infermiere verpleegkundige",
    "role": "rolle funktion fonction funcion funcao funzione ruolo functie",
    "position": "posicao posicion posizione positie puesto",
    "phone": "telefon telefone telefono telefoon celular cellulare telemovel",
    "firstname": "vorname prenom voornaam fornavn fornamn",
    "lastname": "nachname familienname nomdefamille apellido apellidos achternaam cognome sobrenome efternavn "
    "etternavn efternamn",
    "unavailable": "abwesend abwesenheit nichtverfugbar verhindert indisponible indisponibilite indisponibilites "
    "nodisponible ausente ausencias afwezig nietbeschikbaar verhinderd assente assenze nondisponibile indisponivel "
    "fravaer fravær franvaro ikketilgængelig utilgjengelig otillganglig",
    "available": "verfugbar verfugbarkeit disponible disponibilite disponibilites disponibilidad beschikbaar "
    "beschikbaarheid disponibile disponibilita disponivel disponibilidade tilgængelig tilgjengelig tillganglig",
    "leave": "urlaub conge conges vacances vacaciones verlof vakantie ferie ferias semester ledighet",
    "share": "anteil stellenanteil pensum quotite etp jornada deeltijdfactor werktijdfactor stillingsprosent "
    "stillingsbrok tjanstgoringsgrad sysselsattningsgrad",
    "contracthours": "wochenstunden vertragsstunden sollstunden heuresparsemaine heurescontrat horassemanales "
    "contracturen urenperweek oresettimanali horassemanais timerperuke timerpruge timmarpervecka",
    "preference": "wunsch praferenz souhait preferencia voorkeur preferenza onske onskemal",
    "timestamp": "zeitstempel horodateur horodatage marcatemporal tijdstempel informazionicronologiche "
    "carimbodedatahora tidsstempel tidsmerke tidsstampel",
    "email": "emailadresse adresseemail correo correoelectronico direcciondecorreoelectronico emailadres "
    "indirizzoemail enderecodeemail epost epostadresse epostadress mailadresse",
    "notes": "bemerkung bemerkungen notiz kommentar remarque remarques commentaire commentaires notas observaciones "
    "opmerking opmerkingen observacoes bemærkninger merknad anteckningar",
    "status": "statut etat estado stato",
    "room": "raum ort lieu salle lugar sala locatie zaal luogo sted plats lokale",
    "rule": "regel regle regla regola regra",
    "rules": "regeln regles reglas regels regole regras regler",
    "value": "wert valeur valor waarde valore værdi verdi varde",
    "who": "wer qui quien wie chi quem hvem vem",
    "chores": "aufgaben schichten dienste taches tareas turnos taken diensten compiti turni tarefas opgaver vagter "
    "oppgaver vakter uppgifter",
    "people": "personen personnes benevoles personas voluntarios vrijwilligers medewerkers persone volontari pessoas "
    "personer frivillige",
    "preferences": "wunsche praferenzen souhaits preferencias voorkeuren preferenze onsker",
}
_ENGLISH = {word: header for header, words in _HEADERS.items() for word in words.split()}
_ALSO_ENGLISH = {"tag", "data", "fine", "van", "tot", "a", "de", "ate", "til", "ore", "timer", "semester", "debut"}
_ALSO_ENGLISH |= {"taken", "chi", "alle", "fran", "tid", "dia", "persona", "competence", "dag", "ora", "etp"}
"""These may as well be English headers, abbreviations or people."""


def in_english(key: str) -> str:
    """Return the English for a header, or else the header."""
    plain = without_accents(key)
    return key if plain in _ALSO_ENGLISH and plain == key else _ENGLISH.get(plain, key)


def translated(places: Mapping[str, int], row: Iterable[str]) -> dict[str, int]:
    """Return the places of the foreign headers, by their English. "Data" is a date only beside another such header."""
    known = [key for key in places if without_accents(key) in _ENGLISH]
    if not known:
        return {}
    foreign = [key for key in set(row) if without_accents(key) in _ENGLISH]
    if len(foreign) < 3 and all(in_english(key) == key for key in foreign):
        return {}
    return {_ENGLISH[without_accents(key)]: places[key] for key in reversed(known)}
