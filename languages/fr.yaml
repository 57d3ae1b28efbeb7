# yaml-language-server: $schema=../schemas/language.json
# French, model-translated from English. No native speaker has reviewed it.

defines_language: fr

# How numbers, dates and times are written. Weekdays begin with Sunday.
formats:
  direction: ltr
  thousands_separator: ' '
  decimal_separator: ','
  lakhs: false
  months:
    [
      janvier,
      février,
      mars,
      avril,
      mai,
      juin,
      juillet,
      août,
      septembre,
      octobre,
      novembre,
      décembre,
    ]
  weekdays: [dimanche, lundi, mardi, mercredi, jeudi, vendredi, samedi]
  date: '{day} {month} {year}'
  at: à
  am: du matin
  pm: de l'après-midi
  before_clock_change: avant le changement d'heure
  after_clock_change: après le changement d'heure
  yes: oui
  no: non

# Words that people type. Those of English, Portuguese and Spanish are always read.
words:
  greeting: [bonjour, bonsoir, salut, coucou, rebonjour, excusez-moi]
  please: [s'il vous plaît, s'il te plaît, svp, stp]
  thanks: [merci, merci beaucoup, merci bien, merci d'avance, cordialement]
  cancel: [annuler, annule, laisse tomber, laissez tomber, quitter]
  more: [plus, suite, suivant]
  doubt:
    [
      ne,
      n,
      pas,
      non,
      jamais,
      attends,
      attendez,
      annule,
      annuler,
      si,
      sauf,
      ou,
      peut être,
      plus tard,
      demain,
      plutôt,
      pardon,
      chaque,
      moitié,
      cent,
      cents,
      mille,
      million,
      millions,
      milliard,
    ]
  stop: [arrêt, arrêter, arrête, arrêtez]
  unsubscribe:
    [désabonner, me désabonner, se désabonner, désinscrire, me désinscrire, arrêter les messages]
  start: [démarrer, réabonner, me réabonner]
  agent:
    [
      agent,
      conseiller,
      conseillère,
      humain,
      un conseiller,
      un humain,
      service client,
      parler à un conseiller,
      parler à un agent,
      parler à un humain,
      parler à quelqu'un,
      je veux parler à un conseiller,
      je veux parler à quelqu'un,
    ]
  bot: [bot, robot, assistant]

# Words inside amounts, dates and times, with the English that they are read as.
values:
  aujourd'hui: today
  demain: tomorrow
  hier: yesterday
  après-demain: day after tomorrow
  avant-hier: day before yesterday
  le: ''
  er: ''
  heure: h
  heures: h
  midi: noon
  minuit: midnight
  du soir: in the evening
  cent: [hundred, cents]
  cents: [hundred, cents]
  centimes: cents
  mille: thousand
  millions: million
  d'euros: euros
  fcfa: [XOF, XAF]
  cfa: [XOF, XAF]
  dh: MAD
  dirhams: MAD

# The built-in commands. Phrases are added to those that exist, and the first is shown.
built_ins:
  help:
    phrases: [aide, 'aide {topic}', bonjour, bonsoir]
    summary: Ce que vous pouvez faire ici
  confirm:
    phrases: ['confirmer {code}']
    summary: Confirmer avec un code
  yes:
    phrases: [oui, confirmer]
    summary: Confirmer
  no:
    phrases: [non, abandonner, 'abandonner {id}']
    summary: Abandonner
  pending:
    phrases: [en attente]
    summary: Ce qui est en attente
  history:
    phrases: [historique]
    summary: Vos dernières commandes
  status:
    phrases: [statut, 'statut {id}']
    summary: Où en est une commande
  why:
    phrases: ['pourquoi {id}', pourquoi]
    summary: Pourquoi ce résultat
  again:
    phrases: [refaire, 'refaire {id}']
    summary: Le faire une fois de plus
  retry:
    phrases: ['réessayer {id}']
    summary: Réessayer après un échec
  undo:
    phrases: ['défaire {id}']
    summary: Défaire une commande
  approve:
    phrases: ['approuver {id}']
    summary: Approuver une commande
  deny:
    phrases: ['refuser {id}']
    summary: Refuser une commande
  language:
    phrases: ['langue {name}']
    summary: Choisir votre langue
  evidence:
    phrases: ['preuves {id}']
    summary: Preuves d'une commande
  trace:
    phrases: ['tracer {correlation}']
    summary: Tracer une corrélation
  unresolved:
    phrases: [non résolus]
    summary: Ce qui est incertain
  grant:
    phrases: ['accorder {role} à {phone}']
    summary: Accorder un rôle
    reply: '{phone} a maintenant le rôle {role}.'
  revoke:
    phrases: ['retirer {role} à {phone}']
    summary: Retirer un rôle
    reply: "{phone} n'a plus le rôle {role}."
  reinstate:
    phrases: ['rétablir {person}']
    summary: Rendre les rôles gelés
    reply: |-
      Le gel de {person} est levé. Rôles rendus :
      {result.roles}
    empty:
      roles: Aucun n'était gelé.
  pause:
    phrases: ['suspendre {command}']
    summary: Suspendre une commande
    reply: La commande {command} est suspendue.
  resume:
    phrases: ['reprendre {command}']
    summary: Réactiver une commande
    reply: La commande {command} est de nouveau disponible.
  resolve:
    phrases: ['résoudre {id} {outcome}']
    summary: Établir ou corriger un résultat
    reply: 'Résultat maintenant enregistré pour {id} : {outcome}.'

# The arguments of built-in commands.
arguments:
  topic:
    label: commande
  code:
    label: code
    ask: Quel est le code ?
  id:
    ask: Quelle commande ? Envoyez son identifiant. *historique* affiche les vôtres.
  name:
    label: nom
    ask: Quelle langue ?
  correlation:
    label: corrélation
  role:
    label: rôle
    ask: Quel rôle ?
  phone:
    label: téléphone
  person:
    label: personne
  command:
    label: commande
    ask: Quelle commande ?
  outcome:
    label: effectué|échoué
    ask: Qu'indique le prestataire ?
    labels:
      done: effectué
      failed: échoué

# What the prompts of built-in commands show.
facts:
  number: Numéro
  account: Compte WhatsApp
  roles: Rôles
  on_record: Enregistré actuellement
  followed_by: Réessayé ou défait depuis, par

# How the prompt of resolve names the state of a payment.
on_record:
  unsent: pas encore envoyé
  unknown: inconnu
  pending: en attente chez le prestataire, et peut encore aboutir
  done: effectué
  failed: échoué
  reversed: contre-passé

# Keep every {placeholder}. A word between * and * is one that the reader is to send.
texts:
  state:
    awaiting_confirmation: À confirmer
    awaiting_step_up: Code requis
    awaiting_approval: Approbation requise
    executing: En cours
    outcome_unknown: Résultat encore inconnu
    executed: Effectué
    failed: Échec
    rejected: Non effectué
    discarded: Abandonné
    expired: Expiré
    compensated: Défait
    refused: Refusé
    cancelled: Annulé
  reason:
    unknown_sender: Ce numéro n'est pas enregistré ici.
    missing_scope: Vous n'avez pas le droit de faire cela. Un administrateur peut vous donner le rôle nécessaire.
    paused: Un administrateur a suspendu cette commande pour le moment.
    idempotency_conflict: La même demande a déjà été envoyée avec une autre note.
    discarded: La commande a été abandonnée.
    expired: Aucune réponse n'est arrivée à temps.
    too_many_guesses: Il y a eu trop de codes erronés.
    totp_locked: Il y a eu trop de codes erronés. Attendez 15 minutes, puis renvoyez la commande.
    denied: La personne chargée de l'approbation a refusé.
    no_approver: Une approbation est requise, et personne d'autre ne peut la donner. Contactez un administrateur.
    approvers_opted_out: Une approbation est requise, et tous ceux qui peuvent la donner ont désactivé les messages. Demandez à l'un d'eux d'envoyer START, puis renvoyez la commande.
    opted_out: Votre réponse était nécessaire, et vous aviez désactivé les messages.
    no_authenticator: Il faut un code d'une application d'authentification. Demandez à un administrateur de vous en configurer une.
    definition_changed: La définition de la commande a changé pendant l'attente.
    stale_revision: Cela a changé depuis la demande.
    original_took_effect: La tentative précédente a finalement atteint le prestataire.
    overlap: Une autre commande identique a démarré pendant l'attente.
    same_took_effect: Une commande identique antérieure a finalement atteint le prestataire, je n'ai donc pas envoyé celle-ci.
    bad_argument: Une de ses valeurs ne peut pas être envoyée au prestataire.
    handler_error: Un problème est survenu de notre côté.
    amount_not_supported: Le prestataire n'accepte pas ce montant.
    card_declined: La carte a été refusée.
    link_expired: Le lien de paiement a expiré avant le paiement.
    delayed_payment_failed: Le paiement a été lancé, mais n'a pas abouti.
    payer_timed_out: Le paiement n'a pas été validé à temps.
    payer_cancelled: La demande de paiement a été annulée sur le téléphone.
    payer_lacks_funds: Le solde était insuffisant pour ce paiement.
    payer_wrong_pin: Le code PIN était incorrect.
    payer_busy: Le téléphone traitait une autre demande. Attendez une minute.
    provider_refused: Le prestataire a refusé.
    provider_unreachable: Le prestataire était injoignable.
    not_found_at_provider: Le prestataire n'en a aucune trace.
    resolved_failed: "Un administrateur a vérifié : l'opération n'a pas abouti."
    overruled: Un administrateur a vérifié et l'a enregistré comme non payé.
    stopped_by_admin: Un administrateur l'a arrêté avant l'envoi.
    reversed: "Le paiement a été contre-passé : l'argent est retourné d'où il venait."
    original_reversed: Ce qu'il fallait défaire n'a finalement pas eu lieu, je n'ai donc rien envoyé.
    awaiting_payer: Le paiement est attendu.
    link_lost: Le prestataire a reçu la demande, mais le lien ou le code de paiement ne m'est pas parvenu. Un administrateur est prévenu.
    erased: Ses détails ont été effacés, son résultat ne peut donc plus être modifié.
    changed_later: 'Cela a été modifié par la suite, et ces détails ne sont peut-être plus valables.'
    cancelled_in_part: Une partie a été annulée par la suite.
    undone: Cela a été défait par la suite.
    beyond_rights: Ce rôle ou cette personne a des droits que vous n'avez pas.
    last_admin: C'est le dernier administrateur. Nommez-en d'abord un autre.
    no_such_person: Personne ici n'a ce numéro ou cet identifiant.
    nothing_held: Cette personne n'a aucun rôle gelé.
    no_such_effect: Cette commande n'a rien envoyé à un prestataire.
    still_in_flight: L'envoi au prestataire est encore en cours. Réessayez plus tard.
    too_early: Le prestataire peut encore le traiter. Réessayez dans {wait}.
    already_settled: Son résultat est déjà connu.
    facts_changed: Ses détails ont changé pendant l'attente d'une réponse.
    edited: Son auteur a modifié ou supprimé un message pendant l'attente.
    withdrawn: Son auteur l'a abandonnée, ou a modifié ou supprimé un message, avant son départ. Je ne l'ai pas envoyée.
    cancelled: Cela a été annulé par la suite.
    time_passed: Cette heure est passée. Renvoyez la commande avec une heure plus tardive.
    time_not_offered: Cette heure n'est plus proposée. Renvoyez la commande avec une autre.
  cause:
    forwarded: Je vous le demande car votre message a été transféré.
    old_message: Je vous le demande car votre message date de plus de 10 minutes.
    target_changed: Je vous le demande car ceci a été modifié après votre message.
    definition_changed: Je vous le redemande car la commande a été modifiée entre-temps.
    rekeyed: Cette commande a été modifiée récemment, je ne peux donc pas savoir si vous l'avez déjà envoyée. Consultez d'abord *historique*.
    restored: Nos données ont été restaurées depuis une sauvegarde, j'ai donc pu oublier des commandes récentes. Si on vous a déjà dit que c'était fait, ne confirmez pas.
    overlap: '{id} demande la même chose ({state}). Ne continuez que si cela doit se faire deux fois.'
    loose_match: Voici ce que j'ai trouvé d'après vos mots. Vérifiez que c'est bien ce que vous vouliez.
    assembled: Vérifiez que j'ai bien compris.
    repeat: Ceci refait {id} une fois de plus, volontairement.
    other_note: Ceci est distinct de {id}, qui a une autre note.
    retry: Ceci réessaie {id}.
    undo: 'Ceci défait {id} : {what}'
    facts_changed: Je vous le redemande car les détails ont changé. Veuillez les relire.
    edited: Vous avez modifié ou supprimé un message après celui-ci, et je ne vois pas lequel. Vérifiez que c'est toujours ce que vous voulez.
    new_day: Minuit vient de passer, vérifiez donc la date. Si vous avez aussi envoyé ceci avant minuit, c'était une autre commande.
  objection:
    unknown_sender: Ce numéro n'est pas enregistré ici. Demandez à l'entreprise de vous ajouter.
    missing_scope: Vous n'avez pas le droit de faire cela. Un administrateur peut vous donner le rôle nécessaire.
    paused: Un administrateur a suspendu cette commande pour le moment.
    no_such_command: Je n'ai trouvé aucune commande {id} à votre nom. Envoyez *historique* pour voir les vôtres.
    nothing_shown: Il n'y a pas de commande précédente. Envoyez *aide* pour voir ce que vous pouvez faire.
    nothing_open: Rien n'attend votre réponse. Envoyez *historique* pour voir vos commandes.
    several_open: Plusieurs commandes attendent. Utilisez leurs boutons, ou envoyez *en attente* pour les voir.
    needs_code: Un simple oui ne suffit pas pour {id}. Touchez Confirmer, ou envoyez *confirmer* suivi de son code.
    answer_too_old: Vous avez écrit cela avant ma question sur {id}, cela ne compte donc pas. Veuillez répondre à nouveau.
    answer_forwarded: Une réponse transférée ne compte pas. Veuillez l'écrire vous-même.
    invalid_token: Ce bouton n'est pas valable pour vous. Rien n'a été fait.
    wrong_code: Ce code est incorrect. Rien n'a été fait. Vérifiez-le, ou touchez Confirmer.
    wrong_totp: Ce code est incorrect. {id} attend toujours celui de votre application d'authentification.
    used_totp: Ce code a déjà servi. Attendez le suivant, puis envoyez-le pour {id}.
    own_command: "{id} est votre commande : quelqu'un d'autre doit l'approuver ou la refuser."
    not_executed: "{id} n'a pas été exécutée. Envoyez *statut {id}* pour savoir où elle en est."
    not_known: Le résultat de {id} n'est pas encore connu, je n'ai donc rien fait. Envoyez *statut {id}* pour savoir où elle en est.
    nothing_to_repeat: "{id} n'a pas abouti, il n'y a donc rien à refaire. Pour une nouvelle tentative, envoyez *réessayer {id}*"
    not_failed: "{id} n'a pas échoué, je ne vais donc pas réessayer. Envoyez *statut {id}* pour savoir où elle en est."
    never_started: "{id} n'a jamais démarré. Renvoyez simplement la commande."
    was_conflict: "{id} n'a jamais démarré, car la même demande avait été envoyée avec une autre note. Pour en faire une deuxième, envoyez *refaire {id}*"
    no_undo: "{id} ne peut pas être défaite d'ici."
    is_undo: '{id} défait déjà une autre commande, elle ne peut donc être ni refaite ni défaite.'
    erased: Les détails de {id} ont été effacés, on ne peut donc plus rien en faire. Rien n'a été modifié.
    superseded: C'est déjà réglé. Rien n'a été répété.
    definition_changed: La commande a changé depuis {id}. Veuillez la saisir à nouveau.
    tampered: L'enregistrement de {id} a échoué à un contrôle de sécurité, je n'ai donc rien fait. Un administrateur est prévenu.
    still_going: "{id} n'est pas encore terminée, je n'ai donc rien fait. Renvoyez ceci quand elle le sera."
    cancelled: "{id} a déjà été annulée, il n'y a donc rien à défaire."
  button:
    confirm: Confirmer
    discard: Abandonner
    approve: Approuver
    deny: Refuser
    choose: Choisir
    more: Suite
    leaveOut: Ne pas l'inclure
    tryAgain: Réessayer
  unit:
    second: seconde|secondes
    minute: minute|minutes
    hour: heure|heures
    day: jour|jours
  or: ou
  command:
    note: 'Note : {note}'
    noteOfUndone: 'Sa note : {note}'
    confirmSimple: D'ici {time}, touchez Confirmer, ou envoyez *oui* ou *confirmer {code}*
    confirmStrict: D'ici {time}, touchez Confirmer ou envoyez *confirmer {code}*
    confirmElsewhere: Elle attend la confirmation de son auteur.
    lapsed: Une réponse était nécessaire, mais je n'ai pas pu vous joindre à temps. Envoyez *statut {id}* pour savoir où cela en est.
    askTotp: Envoyez le code à 6 chiffres de votre application d'authentification, ou *non* pour abandonner.
    fromApi: Un autre système a fait cette demande en votre nom.
    askApproval: '{who} demande votre approbation.'
    approveHow: D'ici {time}, touchez un bouton, ou envoyez *approuver {id}* ou *refuser {id}*
    awaitsApproval: Elle attend une approbation. Je vous donnerai la réponse.
    approved: Vous avez approuvé {id}. Son auteur sera informé du résultat.
    executing: Je vous donnerai le résultat.
    slow: Cela prend plus de temps que d'habitude. Ne le faites pas par un autre moyen. Je vous donnerai le résultat.
    accepted: Le prestataire traite la demande. Ne le faites pas par un autre moyen. Je vous donnerai le résultat.
    cannotStop: Le prestataire l'a peut-être déjà reçue, je ne peux donc pas l'arrêter.
    unknown: "Le prestataire n'a pas répondu clairement : l'opération a peut-être abouti, ou non. Ne payez pas et ne le faites pas par un autre moyen. Je vous préviendrai dès que je le saurai."
    corrected: "Correction : j'ai dit que cela avait échoué, mais l'opération a bien abouti. Ne la renvoyez pas."
    overturned: "Correction : j'ai dit que c'était fait, mais ce n'est pas le cas."
    standsAgain: "Correction : j'ai dit que {id} avait défait ou remboursé ceci, mais {id} n'a finalement pas abouti."
    mayBeForgotten: "Nos données ont été restaurées depuis une sauvegarde. Si vous avez confirmé ou réessayé ceci avant, l'opération a pu aboutir : vérifiez auprès d'un administrateur."
    mayStillGoThrough: "Le prestataire n'avait pas terminé : l'opération peut encore aboutir, et je vous le dirai dans ce cas. N'utilisez aucun ancien lien ou code."
    refusedWith: 'Refusé : {reason}.'
    nothingChanged: Rien n'a été modifié.
    nothingMoved: Rien n'a été modifié et aucun argent n'a été transféré.
    retryHint: Pour une nouvelle tentative, envoyez *réessayer {id}*
    retryIfChanged: Si cela change, envoyez *réessayer {id}*
    sendAgain: Si vous le voulez toujours, renvoyez la commande.
    alreadyDone: C'était déjà fait, et cela n'a pas été répété.
    otherChoiceHint: Vous avez déjà choisi ceci avec les mêmes mots. Pour autre chose, précisez davantage son nom.
    againHint: Pour le faire une fois de plus, envoyez *refaire {id}*
    againAfterUndo: Pour le faire à nouveau, envoyez *refaire {id}*
    alreadyEnded: Voici le résultat précédent. Rien n'a été répété.
    alreadyStarted: J'ai déjà cette demande et je ne la ferai pas deux fois. Pour la suivre, envoyez *statut {id}*
    lastDuplicate: Je ne répondrai plus à ces répétitions pendant une minute.
    conflict: La même demande a déjà été envoyée avec une autre note, sous {original} ({state}). Je ne sais pas si vous en voulez une ou deux, je n'ai donc rien fait. Pour en faire une deuxième, envoyez *refaire {id}*
    repeated: Elle a été refaite sous {id} ({state}).
    withOtherNote: Celle qui a une autre note est {id} ({state}).
    redone: Ce qu'elle a défait a été refait sous {id} ({state}).
    replaced: Elle a été remplacée par {id} ({state}).
    retried: Elle a été réessayée sous {id} ({state}).
    undone: La commande qui la défait est {id} ({state}).
    noAnswer: Je n'ai pas pu l'obtenir pour le moment. Réessayez dans un instant.
    askApprovalConfirmed: Le système {system} demande votre approbation au nom de {who}, qui a confirmé.
    askApprovalUnconfirmed: Le système {system} demande votre approbation au nom de {who}, qui n'a ni écrit ni confirmé cette demande.
    seeStatus: Pour y répondre, envoyez *statut {id}*
    nothingByMessage: Je n'ai rien fait de ce message. Ce que vous avez envoyé avant reste inchangé.
    nothingChangedByAttempt: Cette tentative n'a rien modifié.
    nothingMovedByAttempt: Cette tentative n'a transféré aucun argent.
    endedAt: Voici le résultat précédent, du {time}. Rien n'a été répété.
    earlierAttempt: La tentative précédente est {id} ({state}).
    cancelled: Cela a été annulé par la suite.
    changedByOther: 'Une autre personne a modifié cela, avec {id} : {what}'
    cancelledInPartByOther: "Quelqu'un d'autre en a annulé une partie, avec {id} : {what}"
    undoneByOther: Quelqu'un d'autre a défait ceci, avec {id}.
    cancelledByOther: "Quelqu'un d'autre a annulé ceci, avec {id} : {what}"
  ask:
    file: 'Veuillez envoyer « {name} », sous cette forme : {kinds}.'
    location: Veuillez envoyer « {name} » sous forme de localisation.
    list: Que souhaitez-vous ? Envoyez toute la liste, avec la quantité de chaque article et une virgule entre eux.
    money: 'Quel montant ? Par exemple : {example}'
    integer: Quel nombre pour « {name} » ?
    id: 'Veuillez préciser : {name}'
    enum: 'Veuillez préciser : {name}'
    text: 'Veuillez indiquer : {name}'
    choice: 'Veuillez préciser : {name}. Écrivez son nom.'
    date: 'Quelle date ? Par exemple : {example}'
    phone: Quel numéro de téléphone ? Commencez par + et l'indicatif du pays.
    decimal: 'Quel nombre pour « {name} » ? Par exemple : {example}'
    time: 'À quelle heure ? Par exemple : {example}'
    datetime: 'Quel jour, et à quelle heure ? Par exemple : demain à {example}'
    boolean: '{name} : oui ou non ?'
  problem:
    too_many_lines: Il y a trop d'articles. Le maximum est {limit}.
    in_line: Je ne sais pas bien ce que demande « {typed} ». N'indiquez que ce que vous voulez. Si c'est un seul nom, mettez-le entre guillemets.
    unreadable: Je n'ai pas pu lire « {typed} ».
    unclear: « {typed} » peut avoir plusieurs sens, je vais donc procéder par étapes.
    too_many_decimals: « {typed} » a trop de décimales, et je n'arrondis jamais.
    other_currency: Seuls les montants en {currency} sont acceptés.
    ambiguous: Par « {typed} », voulez-vous dire {readings} ?
    too_small: « {typed} », c'est trop peu. Le minimum est {limit}.
    too_large: « {typed} », c'est trop. Le maximum est {limit}.
    too_long: "C'est trop long. Nombre maximal de caractères : {limit}."
    other_unit: Seules les quantités en {unit} sont acceptées.
    no_unit: Il faut un nombre sans unité.
    lacks_time: Il manque l'heure pour « {typed} ».
    lacks_date: « {typed} », quel jour ? Choisissez-en un, ou écrivez une date.
    repeated_time: On recule l'heure ce jour-là, donc « {typed} » revient deux fois. Voulez-vous dire {readings} ?
    skipped_time: On avance l'heure ce jour-là en sautant « {typed} », cette heure n'existe donc pas.
    has_seconds: « {typed} » contient des secondes, et je n'accepte que des minutes entières.
    outside_hours: « {typed} » est en dehors des horaires, qui vont de {from} à {to}.
    closed_day: "« {typed} » ne tombe pas l'un de ces jours : {days}."
    past: « {typed} » est déjà passé.
  choice:
    several: J'en ai trouvé {count} pour « {typed} ». Quel est votre choix ?
    tooMany: J'en ai trouvé plus de {count} pour « {typed} ». Quel est votre choix ?
    how: Touchez Choisir, ou envoyez son numéro, ou d'autres mots de son nom.
    howMore: La dernière ligne, Suite, affiche les autres.
    none: Je n'ai rien trouvé pour « {typed} ». Écrivez un autre nom.
    noneOfThese: Aucun de ces choix ne correspond à « {typed} ».
    gone: L'un de ces choix n'est plus disponible. Écrivez le nom de ce que vous voulez.
    failed: Je n'ai pas pu chercher pour le moment, ce message n'a donc rien fait. Renvoyez-le dans un instant.
  basket:
    suggestion: Voulez-vous dire {list} ?
    which: Je peux lire cela de plusieurs façons. Laquelle est la bonne ?
    option: Option {number}
    yes: Oui
    orAgain: Ou renvoyez toute la liste, avec un nombre devant chaque article et une virgule entre eux.
    tooMuch: Avec « {typed} », la quantité d'un article serait trop grande. Le maximum est {limit}.
    howMany: Je n'ai pas compris la quantité dans « {typed} ». Écrivez-la avant l'article, comme dans « {example} … ».
  fileKind:
    image: une photo
    pdf: un PDF
    office: un fichier Word, Excel ou PowerPoint
    text: un fichier texte
  attachment:
    too_large: Ce fichier est trop gros. Le maximum est {limit}.
    wrong_kind: Je ne peux pas utiliser ce type de fichier. Il me faut {kinds}.
    too_many: Cela fait trop de fichiers pour une journée. Réessayez demain.
    unavailable: Je n'ai pas pu télécharger ce fichier. Veuillez le renvoyer.
    notWhatWasAsked: Je ne l'ai pas utilisé, car ce n'est pas ce que j'ai demandé.
    takesNone: « {usage} » n'accepte pas cette pièce jointe, je n'ai donc rien fait. Pour continuer, envoyez le texte seul.
    cannotUse: Je ne peux pas utiliser ce type de message. Écrivez votre commande, ou envoyez *aide*.
    fileFor: À quoi sert ce fichier ?
    locationFor: À quoi sert cette localisation ?
    oneAtATime: "Je ne prends qu'un fichier à la fois. Choisissez à quoi il sert, et je vous le demanderai :"
    notPartOfWaiting: Je ne l'ai ajouté à aucune commande.
    seeFile: Un fichier y est joint. S'il n'apparaît pas ici, ouvrez {id} dans la console.
    cartDiffers: Les prix de votre panier diffèrent des nôtres. Ce sont les prix affichés ici qui s'appliquent.
    cartUnchecked: Les prix de votre panier ne sont peut-être plus à jour. Nos prix actuels s'appliquent.
  chat:
    unknown: Je n'ai pas compris, je n'ai donc rien fait. Envoyez *aide* pour voir ce que vous pouvez faire.
    notStarted: D'accord. Ce message n'a rien lancé, ni rien arrêté. Envoyez *historique* pour voir vos commandes.
    didYouMean: "Je n'ai pas compris, je n'ai donc rien fait. Vouliez-vous dire :"
    leftover: "Je n'ai pas compris « {leftover} », je n'ai donc rien fait. Écrivez plutôt ainsi :"
    ambiguous: "Cela peut se lire de plusieurs façons, je n'ai donc rien fait :"
    noteIgnored: Une note accompagne la commande elle-même, je n'ai donc rien fait. Renvoyez cela sans la note.
    noteTooLong: Une note compte au plus {limit} caractères, je n'ai donc rien fait.
    draftDropped: D'accord, j'abandonne. Rien n'a été fait.
    questionOver: Cette question n'est plus ouverte. Veuillez renvoyer la commande.
    tapTooLate: Cette question n'est plus ouverte, je n'ai donc rien fait.
    sendIfNotBegun: Si cette commande n'a reçu ni demande de confirmation ni résultat, veuillez la renvoyer.
    answerExpired: "{id} a expiré : votre réponse est arrivée trop tard et je n'ai rien fait. Si vous le voulez toujours, renvoyez la commande."
    answerReplaced: Votre réponse concernait {id}, que celle-ci a remplacée, elle ne compte donc pas.
    answerQuestion: Répondez à ma dernière question, ou envoyez *non* pour abandonner.
    wayOut: Pour abandonner, envoyez *non*
    notAnAnswer: Cela ne répond pas à ma question, je n'ai donc rien fait.
    voice: Je ne peux pas écouter les messages vocaux. Écrivez votre commande, ou envoyez *aide*.
    voiceHeard: "J'ai entendu : « {heard} »"
    voiceNoAnswer: Un message vocal ne peut ni confirmer, ni approuver, ni refuser, ni abandonner, ni donner un code, je n'ai donc rien fait. Touchez le bouton, ou écrivez votre réponse.
    voiceFailed: Je n'ai pas compris ce message vocal, je n'ai donc rien fait. Réessayez, ou écrivez-le.
    voiceTooLong: Ce message vocal est trop long, je n'ai donc rien fait. Envoyez-en un plus court, ou écrivez-le.
    voiceTooMany: Je ne peux plus écouter de messages vocaux pour le moment, je n'ai donc rien fait. Veuillez l'écrire.
    media: Je ne lis que les messages écrits. Écrivez votre commande, ou envoyez *aide*.
    unreadable: WhatsApp ne m'a pas transmis ce message sous une forme lisible. Écrivez-le, ou envoyez *aide*.
    edited: Je ne traite pas les messages modifiés. Envoyez-le comme nouveau message.
    editedCommand: Modifier un message ne change pas ce que j'en ai fait. Pour autre chose, envoyez un nouveau message.
    deletedCommand: Supprimer un message ne défait pas ce que j'en ai fait.
    rolesHeld: "Votre numéro ou votre compte a changé : vos rôles supplémentaires sont gelés jusqu'à l'accord d'un administrateur."
    languageSet: Je vous écrirai en français.
    welcome: Je vous en prie.
    goingQuiet: Je cesse pour l'instant de répondre à ce genre de messages, au cas où ils seraient automatiques. Rien n'a été fait. Envoyez *aide* ou une commande pour continuer.
    stopped: Je ne vous enverrai plus de messages que vous n'avez pas demandés. Vous recevrez toujours les réponses, et le résultat de vos paiements. Envoyez *START* pour les réactiver.
    started: Les messages sont activés. Envoyez *STOP* pour couper ceux que vous n'avez pas demandés, ou *aide* pour voir ce que vous pouvez faire.
    howToStop: Pour ne plus recevoir les messages que vous n'avez pas demandés, envoyez *DÉSABONNER*.
    rateLimited: Cela fait trop de messages. J'ignorerai les nouveaux pendant une minute au plus, sauf les confirmations. Ensuite, *historique* montrera ceux que j'ai ignorés.
    parked: Un problème est survenu de notre côté, et je n'ai pas pu traiter votre message « {typed} ». Rien n'a été fait. Un administrateur est prévenu.
    pleaseChoose: Je n'ai rien fait. Touchez l'un des choix, ou écrivez la commande.
    quoteUnknown: Je ne connais aucune commande dans le message cité, je n'ai donc rien fait. Envoyez *historique* pour voir vos commandes et leurs identifiants.
    editedUnknown: Je ne traite pas les messages modifiés, et une modification ne défait rien de ce que j'ai fait. Envoyez-le comme nouveau message.
    wayOutOfYesOrNo: Pour en rester là, envoyez *abandonner*
  list:
    help: Voici ce que vous pouvez faire. Écrivez une commande, ou choisissez-en une.
    helpMore: 'Aussi : {words}'
    helpTopic: « {topic} » n'est pas une commande que vous pouvez utiliser. Envoyez *aide* pour les voir toutes.
    pending: 'Encore en attente :'
    noPending: Rien n'est en attente.
    waiting: 'En attente de votre réponse :'
    discardHow: Pour y renoncer, envoyez *abandonner {id}*
    denyHow: Pour la rejeter, envoyez *refuser {id}*
    history: 'Vos dernières commandes :'
    noHistory: Vous n'avez encore envoyé aucune commande.
    rate_limited: Ignoré, trop de messages
    parked: Traitement impossible
    why: 'Déroulement :'
    records: 'Derniers enregistrements de {id} :'
    noRecords: Il n'y a aucun enregistrement de {id}.
    unresolved: "Vérifiez-les auprès du prestataire, puis envoyez *résoudre*, l'identifiant, et *effectué* ou *échoué* :"
    noUnresolved: Rien n'est incertain.
    cutShort: Il y en a plus que je ne peux en afficher ici.
  offer:
    invalid: Ce bouton ne fonctionne plus, ou ne vous était pas destiné. Je n'ai rien fait.
    tooOld: "Ce message date de plus d'un jour, je n'ai donc rien fait. Vous pouvez écrire : {usage}"
    outdated: L'action de ce bouton a changé depuis son envoi, je n'ai donc rien fait. Envoyez *aide* pour voir ce que vous pouvez faire.
    noLongerStands: Ce bouton ne s'applique plus, je n'ai donc rien fait.
    range: Éléments {first} à {last} sur {total}.
    single: Élément {first} sur {total}.
    listChanged: La liste a changé depuis la dernière page, je l'ai donc reprise au début.
    listEnded: C'était toute la liste.
  takeover:
    waiting: J'ai demandé à notre équipe de vous répondre ici. Écrivez ce dont vous avez besoin, elle le verra. Si personne ne vient d'ici {time}, je vous le dirai. Pour revenir à moi, envoyez *bot*.
    joined: Un membre de notre équipe a rejoint cette discussion et reçoit vos messages. Pour revenir à moi, envoyez *bot*.
    signature: 'Un membre de notre équipe a écrit :'
    back: Vous parlez de nouveau au robot. Envoyez *aide* pour voir ce que je peux faire.
    unanswered: Désolé, personne de notre équipe ne vous a répondu. Vous parlez de nouveau au robot. Envoyez *aide* pour voir ce que je peux faire.
    last_unanswered: Notre équipe n'a pas répondu à votre dernier message. Vous parlez de nouveau au robot. Envoyez *aide* pour voir ce que je peux faire.
    unavailable: Je suis un robot, et il n'y a personne ici à qui vous passer. Envoyez *aide* pour voir ce que je peux faire.
    too_often: J'ai sollicité notre équipe plusieurs fois sans réponse, je ne vais donc pas redemander pour l'instant. Réessayez demain. Envoyez *aide* pour voir ce que je peux faire.
    plainYes: Tant que notre équipe suit cette discussion, un simple oui ne confirme rien. Touchez le bouton, ou envoyez le code.
    quoteToAnswer: Notre équipe suit cette discussion. Pour me répondre, utilisez un bouton, ou répondez à ce message précis.
    staffCalled: "{who} attend de parler à quelqu'un."
    staffAbout: Cela concerne {command}.
    staffWhere: 'Répondez dans la console, sous Conversations : {id}. Ce que vous écrivez ici ne lui parvient pas.'
    staffLink: |-
      Répondez dans la console. Ce que vous écrivez ici ne lui parvient pas.
      {link}
  signIn:
    link: Ouvrez ce lien pour vous connecter à la console. Il ne sert qu'une fois, pendant {minutes} minutes. Quiconque l'ouvre agit en votre nom, ne le donnez donc à personne.
    hint: Pour vous connecter à la console, envoyez *console*.
    tooLate: Je ne peux plus vous donner de lien pour ce message. Renvoyez *console*.
    noAddress: La connexion depuis la discussion n'est pas configurée. Demandez à la personne qui gère ce service de définir son adresse publique (ONCEWARD_PUBLIC_URL), ou un jeton.
  step:
    command.accepted: reçue
    confirmation.accepted: confirmée
    confirmation.refused: un code erroné a été envoyé
    step_up.passed: second contrôle réussi
    step_up.denied: refusée
    effect.sent: envoyée au prestataire
    effect.unknown: pas de réponse claire du prestataire
    effect.resolved: tranchée par un administrateur
    observation.emitted: reçue à nouveau, et non répétée
    execution.executed: effectuée
    execution.failed: échec
    execution.rejected: terminée sans effet
    execution.reinstated: de nouveau valable, car elle n'a pas pu être défaite
    execution.compensated: défaite
  alertCause:
    undeclared_failure: Le prestataire a répondu par un succès, mais le corps indique « failed ». Déclarez `outcome` pour cette commande, afin que je puisse le lire.
    unlisted_status: Le prestataire a répondu avec un statut absent de `outcome`. Vérifiez `outcome.field` et ses valeurs dans le registre.
    address_changed: L'envoi a été fait à une ancienne adresse de {provider}, cherchez donc là-bas.
    link_lost: Le payeur n'a jamais reçu de lien ni de code. Clôturez l'opération chez {provider} et enregistrez-la comme échouée, pour qu'il puisse réessayer.
    restored: L'envoi a pu avoir lieu pendant la période perdue lors de la restauration.
  alert:
    effect_unknown: Personne ne sait si l'opération a abouti. Cherchez la référence {effect} chez {provider}, puis envoyez *résoudre {id} effectué* ou *résoudre {id} échoué*
    effect_contradicted: Ceci a été enregistré comme échoué, mais {provider} l'a bien, sous la référence {effect}. Vérifiez, puis envoyez *résoudre {id} effectué*
    retried: Cela a aussi été réessayé sous {id}. Si cet envoi est déjà parti, l'opération a pu se faire deux fois.
    effect_reversed: Ceci a été enregistré comme effectué, mais {provider} l'indique maintenant comme échoué ou contre-passé, sous la référence {effect}. Son auteur est prévenu. Vérifiez, puis envoyez *résoudre {id} échoué*
    effect_disputed: Ceci est enregistré comme effectué, mais {provider} indique un échec. Cherchez la référence {effect}, puis envoyez *résoudre {id} effectué* ou *résoudre {id} échoué*
    undone: Cela a aussi été défait avec {id}. Si cet envoi est déjà parti, l'argent a pu être rendu deux fois.
    effect_unbooked: Le résultat est connu, mais nos propres données n'ont pas pu être mises à jour. Je continue d'essayer ; l'erreur est dans le journal.
    log_tampered: Le journal des preuves a été modifié en dehors d'Onceward. Plus rien n'est scellé tant qu'il n'est pas restauré.
    row_tampered: L'enregistrement de {id} a été modifié en dehors d'Onceward. Cette commande est arrêtée.
    message_parked: Un message de {who} échouait sans cesse et a été mis de côté. L'erreur est dans le journal.
    roles_held: "Le numéro ou le compte de {who} a changé, ces rôles sont donc gelés : {roles}. Si c'est bien cette personne, envoyez *rétablir {id}*"
