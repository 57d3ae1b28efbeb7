import type { Words } from './words.ts';

export const ptBR: Words = {
  state: {
    awaiting_confirmation: 'A confirmar',
    awaiting_step_up: 'Falta o código',
    awaiting_approval: 'Falta aprovação',
    executing: 'Em andamento',
    outcome_unknown: 'Ainda sem resposta',
    executed: 'Feito',
    failed: 'Falhou',
    rejected: 'Não realizado',
    discarded: 'Descartado',
    expired: 'Expirado',
    compensated: 'Desfeito',
    refused: 'Recusado',
    cancelled: 'Cancelado',
  },
  reason: {
    unknown_sender: 'Este número não está cadastrado aqui.',
    missing_scope: 'Você não tem permissão para isso. Um administrador pode liberar.',
    paused: 'Um administrador pausou este comando por enquanto.',
    idempotency_conflict: 'Isso já tinha sido enviado com outra nota.',
    discarded: 'Foi descartado.',
    expired: 'A resposta não chegou a tempo.',
    too_many_guesses: 'Foram muitos códigos errados.',
    totp_locked: 'Foram muitos códigos errados. Espere 15 minutos e envie o comando de novo.',
    denied: 'A aprovação foi negada.',
    no_approver:
      'Isso precisa de aprovação, e não há mais ninguém que possa aprovar. Fale com um administrador.',
    approvers_opted_out:
      'Isso precisa de aprovação, e todos que podem aprovar desativaram as mensagens. Peça a um deles que envie INICIAR, e envie de novo.',
    opted_out: 'Isso precisava de uma resposta sua, e você tinha desativado as mensagens.',
    no_authenticator:
      'Isso exige o código de um app autenticador. Peça a um administrador para configurar o seu.',
    definition_changed: 'O comando foi alterado enquanto este esperava.',
    stale_revision: 'Isso mudou desde que foi pedido.',
    original_took_effect: 'A tentativa anterior acabou chegando ao provedor.',
    overlap: 'Outro comando que pede o mesmo começou enquanto este aguardava.',
    same_took_effect:
      'Um comando anterior que pedia o mesmo acabou chegando ao provedor, então não enviei este.',
    bad_argument: 'Um dos valores não pode ser enviado ao provedor.',
    handler_error: 'Algo deu errado do nosso lado.',
    amount_not_supported: 'O provedor não aceita esse valor.',
    card_declined: 'O cartão foi recusado.',
    link_expired: 'O link de pagamento expirou sem ser pago.',
    delayed_payment_failed: 'O pagamento foi iniciado, mas não foi compensado.',
    payer_timed_out: 'O pagamento não foi aprovado a tempo.',
    payer_cancelled: 'A solicitação de pagamento foi cancelada no celular.',
    payer_lacks_funds: 'O saldo não foi suficiente para este pagamento.',
    payer_wrong_pin: 'O PIN estava errado.',
    payer_busy: 'O celular estava ocupado com outra solicitação. Aguarde um minuto.',
    provider_refused: 'O provedor recusou.',
    provider_unreachable: 'Não foi possível falar com o provedor.',
    not_found_at_provider: 'O provedor não tem registro disso.',
    resolved_failed: 'Um administrador verificou, e a operação não aconteceu.',
    overruled: 'Um administrador conferiu e registrou como não pago.',
    stopped_by_admin: 'Um administrador o interrompeu antes do envio.',
    reversed: 'O pagamento foi estornado, e o dinheiro voltou para a origem.',
    original_reversed: 'O que seria desfeito acabou não valendo, então não enviei.',
    awaiting_payer: 'Está aguardando o pagamento.',
    link_lost:
      'O provedor recebeu, mas o link ou código de pagamento não chegou até mim. Um administrador foi avisado.',
    erased: 'Os detalhes foram apagados, então o resultado não pode mais ser alterado.',
    changed_later: 'Isto foi alterado depois, então estes dados podem não valer mais.',
    cancelled_in_part: 'Uma parte foi revertida depois.',
    undone: 'Foi desfeito depois.',
    beyond_rights: 'Esse papel ou essa pessoa tem permissões que você não tem.',
    last_admin: 'Esse é o último administrador. Nomeie outro antes.',
    no_such_person: 'Ninguém aqui tem esse número ou código.',
    nothing_held: 'Essa pessoa não tem papéis suspensos.',
    no_such_effect: 'Esse comando não enviou nada a um provedor.',
    still_in_flight: 'Ainda está a caminho do provedor. Tente mais tarde.',
    too_early: 'O provedor ainda pode concluir a operação. Tente de novo em {wait}.',
    already_settled: 'O resultado já é conhecido.',
    facts_changed: 'Os detalhes mudaram enquanto aguardava resposta.',
    edited: 'Quem enviou editou ou apagou uma mensagem enquanto ele aguardava.',
    withdrawn:
      'Quem pediu descartou, ou editou ou apagou uma mensagem, antes do envio. Não enviei.',
    cancelled: 'Foi cancelado depois.',
    time_passed: 'Esse horário já passou. Envie o comando com um horário mais tarde.',
    time_not_offered: 'Esse horário não é mais oferecido. Envie o comando com outro.',
  },
  cause: {
    forwarded: 'Pergunto porque sua mensagem foi encaminhada.',
    old_message: 'Pergunto porque sua mensagem tem mais de 10 minutos.',
    target_changed: 'Pergunto porque isso foi alterado depois que você escreveu.',
    definition_changed: 'Pergunto de novo porque o comando foi alterado nesse meio-tempo.',
    rekeyed:
      'Este comando mudou há pouco, então não sei se você já o enviou. Confira antes o *histórico*.',
    restored:
      'Nossos registros foram restaurados de um backup, então posso ter esquecido comandos recentes. Se você já recebeu a resposta de que isto foi feito, não confirme.',
    overlap: '{id} pede o mesmo ({state}). Continue só se for para acontecer duas vezes.',
    loose_match: 'Foi isto que encontrei com as suas palavras. Confira se é o que você queria.',
    assembled: 'Confira se entendi tudo certo.',
    repeat: 'Isto repete {id}, de propósito.',
    other_note: 'Isto é separado de {id}, que tem outra nota.',
    retry: 'Isto tenta {id} de novo.',
    undo: 'Isto desfaz {id}: {what}',
    facts_changed: 'Pergunto de novo porque os detalhes mudaram. Confira, por favor.',
    edited:
      'Você editou ou apagou uma mensagem depois desta, e não consigo ver qual. Confira se ainda é isto que você quer.',
    new_day:
      'Acabou de passar da meia-noite, então confira a data. Se você também enviou isto antes da meia-noite, aquele foi outro comando.',
  },
  objection: {
    unknown_sender: 'Este número não está cadastrado aqui. Peça à empresa para incluir você.',
    missing_scope: 'Você não tem permissão para isso. Um administrador pode liberar.',
    paused: 'Um administrador pausou este comando por enquanto.',
    no_such_command: 'Não encontrei {id} entre os seus comandos. Envie *histórico* para vê-los.',
    nothing_shown: 'Não há nenhum comando anterior. Envie *ajuda* para ver o que você pode fazer.',
    nothing_open: 'Não há nada esperando sua resposta. Envie *histórico* para ver seus comandos.',
    several_open:
      'Há mais de um comando esperando. Use os botões, ou envie *pendentes* para vê-los.',
    needs_code:
      'Um simples sim não basta para {id}. Toque em Confirmar, ou envie *confirmar* e o código.',
    answer_too_old:
      'Você escreveu isso antes da minha pergunta sobre {id}, então não valeu. Responda de novo.',
    answer_forwarded: 'Uma resposta encaminhada não vale. Por favor, digite a sua.',
    invalid_token: 'Esse botão não vale para você. Nada foi feito.',
    wrong_code:
      'Esse código não confere. Nada foi feito. Verifique o código, ou toque em Confirmar.',
    wrong_totp: 'Esse código não confere. {id} ainda espera o código do seu app autenticador.',
    used_totp: 'Esse código já foi usado. Espere o próximo e envie-o para liberar {id}.',
    own_command: 'Como {id} é seu, outra pessoa precisa aprovar ou negar.',
    not_executed: '{id} não foi realizado. Envie *status {id}* para ver como está.',
    not_known:
      'O resultado de {id} ainda não é conhecido, então não fiz nada. Envie *status {id}* para ver como está.',
    nothing_to_repeat:
      '{id} não foi realizado, então não há o que repetir. Para tentar de novo, envie *tentar {id}*',
    not_failed:
      '{id} não falhou, então não vou tentar de novo. Envie *status {id}* para ver como está.',
    never_started: '{id} nem chegou a começar. É só enviar o comando de novo.',
    was_conflict:
      '{id} nem começou, porque isso já tinha sido enviado com outra nota. Se quiser mais um, envie *repetir {id}*',
    no_undo: '{id} não pode ser desfeito por aqui.',
    is_undo: '{id} serve para desfazer outro comando, então não pode ser repetido nem desfeito.',
    erased: 'Os dados de {id} foram apagados, então não dá para fazer nada com ele. Nada mudou.',
    superseded: 'Isso já foi resolvido. Nada foi repetido.',
    definition_changed: 'O comando mudou desde {id}. Por favor, digite-o de novo.',
    tampered:
      'O registro de {id} não passou na verificação de segurança, então não fiz nada. Um administrador foi avisado.',
    still_going: '{id} ainda não terminou, então não fiz nada. Envie isto de novo quando terminar.',
    cancelled: '{id} já foi cancelado, então não há o que desfazer.',
  },
  button: {
    confirm: 'Confirmar',
    discard: 'Descartar',
    approve: 'Aprovar',
    deny: 'Negar',
    choose: 'Escolher',
    more: 'Mais',
    leaveOut: 'Deixar de fora',
    tryAgain: 'Tentar de novo',
  },
  unit: {
    second: 'segundo|segundos',
    minute: 'minuto|minutos',
    hour: 'hora|horas',
    day: 'dia|dias',
  },
  or: 'ou',

  command: {
    note: 'Nota: {note}',
    noteOfUndone: 'A nota dele: {note}',
    confirmSimple: 'Em até {time}, toque em Confirmar, ou envie *sim* ou *confirmar {code}*',
    confirmStrict: 'Em até {time}, toque em Confirmar ou envie *confirmar {code}*',
    confirmElsewhere: 'Falta a confirmação de quem enviou.',
    lapsed:
      'Isso precisava de resposta, mas não consegui falar com você a tempo. Envie *status {id}* para ver como está.',
    askTotp: 'Envie o código de 6 dígitos do seu app autenticador, ou *não* para descartar.',
    fromApi: 'Outro sistema pediu isto em seu nome.',
    askApproval: '{who} pede a sua aprovação.',
    approveHow: 'Em até {time}, toque em um botão, ou envie *aprovar {id}* ou *negar {id}*',
    awaitsApproval: 'Está aguardando aprovação. Aviso quando houver resposta.',
    approved: 'Você aprovou {id}. Quem pediu será avisado do resultado.',
    executing: 'Aviso quando houver resultado.',
    slow: 'Está demorando mais que o normal. Por favor, não faça por outro meio. Aviso quando houver resultado.',
    accepted:
      'O provedor está processando. Por favor, não faça por outro meio. Aviso quando houver resultado.',
    cannotStop: 'Pode já ter chegado ao provedor, então não consigo impedir.',
    unknown:
      'O provedor não deu uma resposta clara, então pode ter dado certo ou não. Por favor, não pague nem faça por outro meio. Aviso assim que souber.',
    corrected: 'Correção: eu disse que tinha falhado, mas deu certo. Por favor, não envie de novo.',
    overturned: 'Correção: eu disse que isto estava feito, mas não vale mais.',
    standsAgain:
      'Correção: eu disse que {id} tinha desfeito ou reembolsado isto, mas {id} acabou não se concretizando.',
    mayBeForgotten:
      'Nossos registros foram restaurados de um backup. Se você confirmou ou tentou de novo antes disso, pode ter sido concluído. Confira com um administrador.',
    mayStillGoThrough:
      'O provedor ainda não tinha concluído, então ainda pode acontecer, e aviso se acontecer. Não use nenhum link ou código anterior.',
    refusedWith: 'Foi recusado: {reason}.',
    nothingChanged: 'Nada foi alterado.',
    nothingMoved: 'Nada foi alterado e nenhum valor foi movimentado.',
    retryHint: 'Para tentar de novo, envie *tentar {id}*',
    retryIfChanged: 'Se isso mudar, envie *tentar {id}*',
    sendAgain: 'Se ainda quiser, envie o comando de novo.',
    alreadyDone: 'Isso já tinha sido feito e não foi repetido.',
    otherChoiceHint:
      'Você já escolheu isto com as mesmas palavras. Para pedir outra coisa, digite mais do nome.',
    againHint: 'Para fazer mais uma vez, envie *repetir {id}*',
    againAfterUndo: 'Para refazer, envie *repetir {id}*',
    alreadyEnded: 'Este é o resultado anterior. Nada foi repetido.',
    alreadyStarted:
      'Já recebi isso e não vou fazer duas vezes. Para acompanhar, envie *status {id}*',
    lastDuplicate: 'Por um minuto, não vou responder a mais repetições disso.',
    conflict:
      'Isso já tinha sido enviado com outra nota, como {original} ({state}). Não sei se você quer um ou dois, então não fiz nada. Se quiser mais um, envie *repetir {id}*',
    repeated: 'Foi repetido como {id} ({state}).',
    withOtherNote: 'Há outro com nota diferente: {id} ({state}).',
    redone: 'O que ele desfez foi refeito como {id} ({state}).',
    replaced: 'Foi substituído por {id} ({state}).',
    retried: 'Houve nova tentativa, {id} ({state}).',
    undone: 'O comando que o desfaz é {id} ({state}).',
    noAnswer: 'Não consegui consultar isso agora. Tente de novo em instantes.',
    askApprovalConfirmed:
      'O sistema {system} pede a sua aprovação em nome de {who}, que confirmou.',
    askApprovalUnconfirmed:
      'O sistema {system} pede a sua aprovação em nome de {who}, que não digitou nem confirmou isto.',
    seeStatus: 'Para responder, envie *status {id}*',
    nothingByMessage:
      'Não fiz nada com esta mensagem. O que você enviou antes continua como estava.',
    nothingChangedByAttempt: 'Esta tentativa não alterou nada.',
    nothingMovedByAttempt: 'Esta tentativa não movimentou valores.',
    endedAt: 'Este é o resultado anterior, de {time}. Nada foi repetido.',
    earlierAttempt: 'A tentativa anterior é {id} ({state}).',
    cancelled: 'Foi cancelado depois.',
    changedByOther: 'Outra pessoa alterou isto, com {id}: {what}',
    cancelledInPartByOther: 'Outra pessoa reverteu uma parte disto, com {id}: {what}',
    undoneByOther: 'Outra pessoa desfez isto, com {id}.',
    cancelledByOther: 'Outra pessoa cancelou isto, com {id}: {what}',
  },

  ask: {
    file: 'Envie {name}, como {kinds}.',
    location: 'Envie {name} como localização.',
    list: 'O que você quer? Envie a lista inteira, com a quantidade de cada item e vírgulas entre eles.',
    money: 'Qual o valor? Por exemplo: {example}',
    integer: 'Qual o número para {name}?',
    id: 'Informe: {name}',
    enum: 'Escolha: {name}',
    text: 'Informe: {name}',
    choice: 'Digite o nome: {name}',
    date: 'Qual a data? Por exemplo: {example}',
    phone: 'Qual o telefone? Comece com + e o código do país.',
    decimal: 'Qual o número para {name}? Por exemplo: {example}',
    time: 'Que horas? Por exemplo: {example}',
    datetime: 'Que dia, e a que horas? Por exemplo: amanhã às {example}',
    boolean: '{name}: sim ou não?',
  },
  problem: {
    too_many_lines: 'São itens demais. O máximo é {limit}.',
    in_line:
      'Não sei ao certo o que “{typed}” pede. Diga só o que você quer. Se tudo isso é um nome, coloque entre aspas.',
    unreadable: 'Não entendi “{typed}”.',
    unclear: '“{typed}” pode querer dizer mais de uma coisa, então vou por partes.',
    too_many_decimals: '“{typed}” tem casas decimais demais, e eu nunca arredondo.',
    other_currency: 'Aqui só valem valores em {currency}.',
    ambiguous: 'Com “{typed}”, você quer dizer {readings}?',
    too_small: '“{typed}” é pouco. O mínimo é {limit}.',
    too_large: '“{typed}” passa do limite. O máximo é {limit}.',
    too_long: 'Ficou longo demais. O máximo é de {limit} caracteres.',
    other_unit: 'Aqui só valem quantidades em {unit}.',
    no_unit: 'Aqui vale só o número, sem unidade.',
    lacks_time: 'Falta o horário para “{typed}”.',
    lacks_date: '“{typed}” de que dia? Escolha um, ou digite uma data.',
    repeated_time:
      'Os relógios são atrasados nesse dia, então “{typed}” acontece duas vezes. Você quer dizer {readings}?',
    skipped_time:
      'Os relógios são adiantados nesse dia e pulam “{typed}”, então esse horário não existe.',
    has_seconds: '“{typed}” tem segundos, e só aceito minutos inteiros.',
    outside_hours: '“{typed}” fica fora do horário, que vai de {from} até {to}.',
    closed_day: '“{typed}” não cai em um destes dias: {days}.',
    past: '“{typed}” já passou.',
  },
  choice: {
    several: 'Encontrei {count} para “{typed}”. Qual você quer?',
    tooMany: 'Encontrei mais de {count} para “{typed}”. Qual você quer?',
    how: 'Toque em Escolher, ou envie o número, ou mais palavras do nome.',
    howMore: 'A última linha, Mais, mostra o resto.',
    none: 'Não encontrei nada para “{typed}”. Digite outro nome, por favor.',
    noneOfThese: 'Nenhuma destas opções corresponde a “{typed}”.',
    gone: 'Algo disto não está mais disponível. Digite o nome do que você quer.',
    failed:
      'Não consegui buscar agora, então esta mensagem não fez nada. Envie de novo em instantes.',
  },
  basket: {
    suggestion: 'Você quer dizer {list}?',
    which: 'Dá para entender de mais de um jeito. Qual você quer dizer?',
    option: 'Opção {number}',
    yes: 'Sim',
    orAgain:
      'Ou envie a lista inteira de novo, com um número antes de cada item e vírgulas entre eles.',
    tooMuch: 'Com “{typed}”, um mesmo item passaria do limite. O máximo é {limit}.',
    howMany: 'Não entendi a quantidade em “{typed}”. Escreva antes do item, como em “{example} …”.',
  },
  fileKind: {
    image: 'uma foto',
    pdf: 'um PDF',
    office: 'um arquivo do Word, Excel ou PowerPoint',
    text: 'um arquivo de texto',
  },
  attachment: {
    too_large: 'Esse arquivo é grande demais. O máximo é {limit}.',
    wrong_kind: 'Não consigo usar esse tipo de arquivo. Preciso de {kinds}.',
    too_many: 'São arquivos demais para um dia. Tente de novo amanhã.',
    unavailable: 'Não consegui baixar esse arquivo. Envie de novo, por favor.',
    notWhatWasAsked: 'Não usei isso, porque não é o que eu pedi.',
    takesNone:
      '“{usage}” não leva esse anexo, então não fiz nada. Para continuar, envie só o texto.',
    cannotUse: 'Não consigo usar esse tipo de mensagem. Digite seu comando, ou envie *ajuda*.',
    fileFor: 'Para que é este arquivo?',
    locationFor: 'Para que é esta localização?',
    oneAtATime: 'Só consigo receber um arquivo por vez. Escolha para que é, e eu peço o arquivo:',
    notPartOfWaiting: 'Não incluí isso em nenhum comando.',
    seeFile: 'Há um arquivo anexo. Se ele não aparecer aqui, abra {id} no console.',
    cartDiffers:
      'Os preços do seu carrinho são diferentes dos nossos. Valem os preços mostrados aqui.',
    cartUnchecked:
      'Os preços do seu carrinho podem estar desatualizados. Valem os nossos preços atuais.',
  },
  chat: {
    unknown: 'Não entendi, então não fiz nada. Envie *ajuda* para ver o que você pode fazer.',
    notStarted:
      'Certo. Esta mensagem não iniciou nem interrompeu nada. Envie *histórico* para ver seus comandos.',
    didYouMean: 'Não entendi, então não fiz nada. Você quis dizer:',
    leftover: 'Não entendi “{leftover}”, então não fiz nada. Escreva assim:',
    ambiguous: 'Isso pode ser lido de mais de um jeito, então não fiz nada:',
    noteIgnored:
      'A nota vai junto com o próprio comando, então não fiz nada. Envie de novo sem a nota.',
    noteTooLong: 'Uma nota pode ter no máximo {limit} caracteres, então não fiz nada.',
    draftDropped: 'Certo, deixei isso de lado. Nada foi feito.',
    questionOver: 'Essa pergunta não está mais em aberto. Envie o comando de novo.',
    tapTooLate: 'Essa pergunta não está mais em aberto, então não fiz nada.',
    sendIfNotBegun:
      'Se esse comando não teve pedido de confirmação nem resultado, envie-o de novo.',
    answerExpired:
      '{id} expirou, então sua resposta chegou tarde e não fiz nada. Se ainda quiser, envie o comando de novo.',
    answerReplaced: 'Sua resposta era para {id}, que foi substituído por este, então não valeu.',
    answerQuestion: 'Responda à minha última pergunta, ou envie *não* para desistir.',
    wayOut: 'Para desistir, envie *não*',
    notAnAnswer: 'Isso não responde ao que perguntei, então não fiz nada.',
    voice: 'Não consigo ouvir áudios. Digite seu comando, ou envie *ajuda*.',
    voiceHeard: 'Ouvi: “{heard}”',
    voiceNoAnswer:
      'Um áudio não serve para confirmar, aprovar, negar, descartar nem informar um código, então não fiz nada. Toque no botão, ou digite sua resposta.',
    voiceFailed: 'Não consegui entender esse áudio, então não fiz nada. Tente de novo, ou digite.',
    voiceTooLong: 'Esse áudio é longo demais, então não fiz nada. Envie um mais curto, ou digite.',
    voiceTooMany: 'Não consigo ouvir mais áudios agora, então não fiz nada. Por favor, digite.',
    media: 'Só consigo ler mensagens de texto. Digite seu comando, ou envie *ajuda*.',
    unreadable:
      'O WhatsApp não me entregou essa mensagem de um jeito que eu consiga ler. Digite-a, ou envie *ajuda*.',
    edited: 'Não executo mensagens editadas. Envie como uma nova mensagem.',
    editedCommand:
      'Editar uma mensagem não muda o que fiz com ela. Para outra coisa, envie uma nova mensagem.',
    deletedCommand: 'Apagar uma mensagem não desfaz o que fiz com ela.',
    rolesHeld:
      'Seu número ou sua conta mudou, então seus papéis extras ficam suspensos até um administrador aprovar.',
    languageSet: 'Vou escrever para você em português.',
    welcome: 'De nada.',
    goingQuiet:
      'Vou parar de responder a mensagens assim por enquanto, pois podem ser automáticas. Nada foi feito. Envie *ajuda* ou qualquer comando para continuar.',
    stopped:
      'Não vou mais enviar mensagens que você não pediu. Você continua recebendo respostas e o resultado dos seus pagamentos. Envie *INICIAR* para voltar a recebê-las.',
    started:
      'As mensagens estão ativadas. Envie *PARAR* para desativar as que você não pediu, ou *ajuda* para ver o que pode fazer.',
    howToStop: 'Para não receber mais mensagens que você não pediu, envie *DESCADASTRAR*.',
    rateLimited:
      'São mensagens demais. Vou ignorar as próximas por até um minuto, menos as confirmações. Depois, *histórico* mostra o que pulei.',
    parked:
      'Algo deu errado do nosso lado e não consegui tratar sua mensagem “{typed}”. Nada foi feito. Um administrador foi avisado.',
    pleaseChoose: 'Não fiz nada. Toque em uma das opções, ou digite o comando.',
    quoteUnknown:
      'Não conheço nenhum comando na mensagem que você citou, então não fiz nada. Envie *histórico* para ver seus comandos.',
    editedUnknown:
      'Não executo mensagens editadas, e editar não desfaz o que já fiz. Envie como uma nova mensagem.',
    wayOutOfYesOrNo: 'Para desistir, envie *descartar*',
  },
  list: {
    help: 'Veja o que você pode fazer. Digite um comando, ou escolha um.',
    helpMore: 'Também: {words}',
    helpTopic:
      'Não conheço um comando “{topic}” que você possa usar. Envie *ajuda* para ver todos.',
    pending: 'Em aberto:',
    noPending: 'Não há nada em aberto.',
    waiting: 'Ainda espero sua resposta:',
    discardHow: 'Para descartar, envie *descartar {id}*',
    denyHow: 'Para recusar, envie *negar {id}*',
    history: 'Seus últimos comandos:',
    noHistory: 'Você ainda não enviou nenhum comando.',
    rate_limited: 'Ignorada, mensagens demais',
    parked: 'Não foi possível tratar',
    why: 'Como foi:',
    records: 'Registros mais recentes de {id}:',
    noRecords: 'Não há registros de {id}.',
    unresolved: 'Confira com o provedor e envie *resolver*, o código, e *feito* ou *falhou*:',
    noUnresolved: 'Não há nada em dúvida.',
    cutShort: 'Há mais do que cabe nesta lista.',
  },
  offer: {
    invalid: 'Esse botão não funciona mais, ou não foi enviado a você. Não fiz nada.',
    tooOld: 'Essa mensagem tem mais de um dia, então não fiz nada. Você pode digitar: {usage}',
    outdated:
      'O que esse botão faz mudou desde que o enviei, então não fiz nada. Envie *ajuda* para ver o que você pode fazer.',
    noLongerStands: 'Esse botão não vale mais, então não fiz nada.',
    range: 'Itens {first} a {last} de {total}.',
    single: 'Item {first} de {total}.',
    listChanged: 'A lista mudou desde a página anterior, então comecei de novo.',
    listEnded: 'Essa era a lista completa.',
  },
  takeover: {
    waiting:
      'Pedi que nossa equipe responda você por aqui. Escreva o que precisa, e ela vai ver. Se ninguém vier em {time}, eu aviso. Para voltar a falar comigo, envie *robô*.',
    joined:
      'Alguém da nossa equipe entrou nesta conversa e recebe suas mensagens. Para voltar a falar comigo, envie *robô*.',
    signature: 'Uma pessoa da nossa equipe escreveu:',
    back: 'Você está falando com o robô de novo. Envie *ajuda* para ver o que posso fazer.',
    unanswered:
      'Desculpe, ninguém da nossa equipe respondeu. Você está falando com o robô de novo. Envie *ajuda* para ver o que posso fazer.',
    last_unanswered:
      'Nossa equipe não respondeu à sua última mensagem. Você está falando com o robô de novo. Envie *ajuda* para ver o que posso fazer.',
    unavailable:
      'Sou um robô, e não há ninguém aqui para quem eu possa passar você. Envie *ajuda* para ver o que posso fazer.',
    too_often:
      'Já chamei nossa equipe várias vezes e ninguém respondeu, então não vou chamar de novo por enquanto. Tente amanhã. Envie *ajuda* para ver o que posso fazer.',
    plainYes:
      'Enquanto esta conversa está com nossa equipe, um simples sim não confirma nada. Toque no botão ou envie o código.',
    quoteToAnswer:
      'Esta conversa está com nossa equipe. Para responder a mim, use um botão ou responda citando esta mensagem.',
    staffCalled: '{who} está esperando por uma pessoa.',
    staffAbout: 'É sobre {command}.',
    staffWhere:
      'Responda no console, em Conversations: {id}. O que você escrever aqui não chega a essa pessoa.',
    staffLink: 'Responda no console. O que você escrever aqui não chega a essa pessoa.\n{link}',
  },
  signIn: {
    link: 'Abra este link para entrar no console. Ele vale uma única vez, por {minutes} minutos. Quem o abrir age em seu nome, então não o passe a ninguém.',
    hint: 'Para entrar no console, envie *console*.',
    tooLate: 'Não posso mais dar um link para essa mensagem. Envie *console* de novo.',
    noAddress:
      'O acesso pelo chat não está configurado. Peça a quem opera este serviço que defina o endereço público (ONCEWARD_PUBLIC_URL), ou um token.',
  },
  step: {
    'command.accepted': 'recebido',
    'confirmation.accepted': 'confirmado',
    'confirmation.refused': 'chegou um código errado',
    'step_up.passed': 'segunda verificação aceita',
    'step_up.denied': 'negado',
    'effect.sent': 'enviado ao provedor',
    'effect.unknown': 'sem resposta clara do provedor',
    'effect.resolved': 'resolvido por um administrador',
    'observation.emitted': 'chegou de novo e não foi repetido',
    'execution.executed': 'feito',
    'execution.failed': 'falhou',
    'execution.rejected': 'encerrado sem efeito',
    'execution.reinstated': 'volta a valer, pois o comando que o desfazia falhou',
    'execution.compensated': 'desfeito',
  },
  alertCause: {
    undeclared_failure:
      'O provedor respondeu com sucesso, mas o corpo diz “failed”. Declare `outcome` neste comando para que eu consiga ler.',
    unlisted_status:
      'O provedor respondeu com um status que `outcome` não lista. Confira `outcome.field` e seus valores no registro.',
    address_changed: 'Foi enviado a um endereço anterior de {provider}, então procure lá.',
    link_lost:
      'O pagador não recebeu link nem código. Encerre em {provider} e registre como falha, para que possa tentar de novo.',
    restored: 'Pode ter sido enviado no período perdido na restauração.',
  },
  alert: {
    effect_unknown:
      'Não se sabe se isto foi concluído. Procure a referência {effect} em {provider} e envie *resolver {id} feito* ou *resolver {id} falhou*',
    effect_contradicted:
      'Isto constava como falha, mas aparece em {provider} com a referência {effect}. Confira e envie *resolver {id} feito*',
    retried:
      'Também houve nova tentativa, {id}. Se ela já foi enviada, pode ter acontecido duas vezes.',
    effect_reversed:
      'Isto constava como feito, mas {provider} agora mostra falha ou estorno, com a referência {effect}. Quem enviou foi avisado. Confira e envie *resolver {id} falhou*',
    effect_disputed:
      'Isto consta como feito, mas {provider} diz que falhou. Procure a referência {effect} e envie *resolver {id} feito* ou *resolver {id} falhou*',
    undone:
      'Também foi desfeito com {id}. Se isso já foi enviado, o dinheiro pode ter voltado duas vezes.',
    effect_unbooked:
      'O resultado é conhecido, mas não foi possível atualizar nossos registros. Sigo tentando; o erro está no log.',
    log_tampered:
      'O registro de evidências foi alterado fora do Onceward. Nada mais é selado até que seja restaurado.',
    row_tampered: 'O registro de {id} foi alterado fora do Onceward. Esse comando está bloqueado.',
    message_parked:
      'Uma mensagem de {who} falhou várias vezes e foi deixada de lado. O erro está no log.',
    roles_held:
      '{who} mudou de número ou de conta, então estes papéis estão suspensos: {roles}. Se for a mesma pessoa, envie *restabelecer {id}*',
  },
};
